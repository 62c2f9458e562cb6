using Qmax.Runner.Campaigns.Slurm;

namespace Qmax.Tests.Runner.Campaigns.Slurm;

public sealed class SlurmLedgerTests : IDisposable
{
    private readonly TestCampaign _campaign = new("instances = ['a.txt']\nmethods = ['louvain']\nseeds = [1, 2]\noutput = \"it's $(exit 1); `x` \\n#SBATCH\"");
    private readonly SlurmLedger _ledger;

    public SlurmLedgerTests()
    {
        _campaign.Store.Prepare();
        _ledger = new SlurmLedger(_campaign.Store);
    }

    public void Dispose() => _campaign.Dispose();

    [Theory]
    [InlineData("PENDING", 2, 0)]
    [InlineData("REQUEUED", 2, 0)]
    [InlineData("COMPLETING", 2, 0)]
    [InlineData("CANCELLED", 0, 2)]
    [InlineData("FAILED", 0, 2)]
    [InlineData("TIMEOUT", 0, 1)]
    [InlineData("OUT_OF_MEMORY", 0, 1)]
    [InlineData("NODE_FAIL", 0, 0)]
    [InlineData(null, 0, 2)]
    public void ATaskOfTwoRunsEndsAsItsStateSays(string? state, int queued, int failed) => Assert.Equal((queued, failed), (Settle(state).Runs.Count, _campaign.Records.Count));

    [Fact]
    public void ARunFailsOnItsThirdLoss()
    {
        Settle("NODE_FAIL");
        Settle("PREEMPTED");
        Assert.Empty(_campaign.Records);
        Settle("NODE_FAIL");
        Assert.Contains("lost 3 times", _campaign.Records.Values.First().Cause, StringComparison.Ordinal);
    }

    [Fact]
    public void ABatchWithoutAJobNumberIsAdoptedIfQueuedAndDroppedIfNot()
    {
        Assert.Empty(Settle(null, job: null).Runs);
        Assert.Empty(SlurmBatch.ReadOpen(_campaign.Store));
        Assert.Equal(2, Settle("PENDING", job: null).Runs.Count);
        Assert.Empty(_campaign.Records);
    }

    [LinuxFact]
    public void TheJobScriptKeepsShellCharactersAsText()
    {
        var batch = SlurmBatch.Create([[_campaign.Plan.Work[0]], [_campaign.Plan.Work[1]]]);
        batch.Write(_campaign.Store);
        Assert.Equal(0, TestCampaign.Shell("env", "SLURM_ARRAY_TASK_ID=1", "sh", batch.WriteScript(_campaign.Store)).ExitCode);
        Assert.Equal((2, "feasible"), _campaign.Records.Values.Select(record => (record.Seed, record.Status)).Single());
    }

    [Fact]
    public void ReadsWhatSlurmPrints()
    {
        var states = SlurmClient.ParseStates("a|3|RUNNING\nb|17_[0-2,7%4]|CANCELLED by 1000\nc|1-5:2|PENDING\nd|N/A|PENDING\n");
        Assert.Equal("a3 b0 b1 b2 b7 c1 c3 c5", string.Join(' ', states.Keys.Select(key => $"{key.Batch}{key.Task}")));
        Assert.Equal("CANCELLED", states[("b", 7)]);
        Assert.Equal(500, SlurmClient.ArrayLimit("MaxArraySize            = 1001\nSchedulerParameters     = defer,max_array_tasks=500\n"));
        Assert.Throws<InputException>(() => SlurmClient.ArrayLimit("MaxArraySize = 0"));
    }

    private QueueView Settle(string state, string job = "7")
    {
        var batch = SlurmBatch.Create([_campaign.Plan.Work]) with { Job = job };
        batch.Write(_campaign.Store);
        return _ledger.Settle([batch], state is null ? [] : SlurmClient.ParseStates($"{batch.Name}|0|{state}"));
    }
}
