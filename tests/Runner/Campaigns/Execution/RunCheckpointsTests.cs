using Qmax.Runner.Campaigns.Execution;
using Qmax.Solvers.Search.Checkpoints;

namespace Qmax.Tests.Runner.Campaigns.Execution;

public class RunCheckpointsTests
{
    /// <summary>No proof of it is in reach.</summary>
    private static readonly string Hard = HardProblems.AsCsv(HardProblems.Dense(90));

    [Fact]
    public void ALongerTimeLimitAddsToAShorterOneAndIsReportedWithAllItsTime()
    {
        using var campaign = Campaign(seconds: 1.5);
        Assert.Equal(0, campaign.Run("run").ExitCode);
        var shorter = campaign.Records.Values.Single(record => record.Method == "auto");

        File.WriteAllText(campaign.File, Toml(seconds: 2));
        Assert.Equal(0, campaign.Run("run").ExitCode);
        var longer = campaign.Records.Values.Single(record => record.Method == "auto");

        Assert.Equal((null, 2), (shorter.Pieces, longer.Pieces));
        Assert.True(longer.Bound <= shorter.Bound);
        Assert.True(longer.SolveSeconds > shorter.Trace[^2].Seconds);
        Assert.Equal(shorter.Trace.First(point => point.Value is not null).Seconds, longer.Trace.First(point => point.Value is not null).Seconds);
        Assert.Null(longer.CpuSeconds);
        Assert.Contains("Runs that went on from a checkpoint: 1, of auto", campaign.Run("report", "--json").Out, StringComparison.Ordinal);
        Assert.Equal(["2", "1"], campaign.Csv("runs.csv").Select(run => run["pieces"]));

        // A shorter limit must not profit from the longer run.
        File.WriteAllText(campaign.File, Toml(seconds: 0.01));
        Assert.Equal(TimeSpan.Zero, RunCheckpoints.Take(campaign.Store, campaign.Plan.Work[0]).Spent);
    }

    [LinuxFact]
    public void AKilledRunGoesOnFromItsLastSave()
    {
        using var campaign = Campaign(seconds: 1000);
        var run = campaign.Plan.Work[0];
        var folder = campaign.Output($"checkpoints/{run.Series}/{run.Id}");
        var runner = campaign.Start("run", "--jobs", "1");
        TestCampaign.Until(() => Directory.Exists(folder) && Checkpoint.SecondsIn(folder) > 1);
        runner.Kill(entireProcessTree: true);
        TestCampaign.Until(() => runner.HasExited && campaign.Workers().Length == 0);

        // A killed process loses its command line a moment before its locks.
        TestCampaign.Until(() =>
        {
            using var held = Checkpoint.TryLock(folder);
            return held is not null;
        });

        var (own, spent) = RunCheckpoints.Take(campaign.Store, run);
        var resumed = Cli.Run(
            "solve", campaign.Scratch.PathOf("hard.csv"), "--objective", "pairs", "--checkpoint", own, "--time-limit", "0", "--json").Json;

        Assert.Equal(folder, own);
        Assert.True(resumed.GetProperty("resumed").GetBoolean());
        Assert.Equal(spent.TotalSeconds, resumed.GetProperty("seconds").GetProperty("earlier").GetDouble(), 1e-6);
    }

    [Fact]
    public void OnlyExactRunsGetACheckpointAndItChangesNoId()
    {
        const string Runs = "instances = ['a.txt']\nmethods = ['auto', 'louvain', { name = 'off', method = 'auto', gap = 0.1, checkpoint = false }]\n";
        using TestCampaign plain = new(Runs), saving = new(Runs + "checkpoint = true"), named = new(Runs + "checkpoint = 'here'");

        Assert.Equal(plain.Plan.Work.Select(run => run.Id), saving.Plan.Work.Select(run => run.Id));
        Assert.Equal([true, false, false], saving.Plan.Work.Select(run => run.Series is not null));
        Assert.Contains("checkpoint: must be true or false", named.Run("status").Error, StringComparison.Ordinal);
    }

    private static string Toml(double seconds) =>
        $"instances = ['hard.csv']\nobjective = 'pairs'\nmethods = ['auto', 'leiden']\ncheckpoint = true\ntime-limit = {seconds}";

    private static TestCampaign Campaign(double seconds)
    {
        var campaign = new TestCampaign(Toml(seconds));
        campaign.Scratch.Write("hard.csv", Hard);
        return campaign;
    }
}
