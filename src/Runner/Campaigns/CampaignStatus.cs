using Qmax.Runner.Campaigns.Definition;
using Qmax.Runner.Campaigns.Execution;
using Qmax.Runner.Campaigns.Records;
using Qmax.Runner.Campaigns.Slurm;
using Qmax.Runner.Commands;
using Qmax.Runner.Output;

namespace Qmax.Runner.Campaigns;

/// <summary>How far a campaign has come, from its folder alone.</summary>
internal sealed class CampaignStatus
{
    private const int FailuresShown = 20;

    private readonly Campaign _campaign;
    private readonly RunStore _store;
    private readonly IReadOnlyDictionary<string, RunRecord> _records;
    private readonly List<RunSpec> _failed;
    private readonly int _running;
    private readonly int _submitted;

    public CampaignStatus(Campaign campaign, RunStore store)
    {
        (_campaign, _store, _records) = (campaign, store, store.ReadAll(campaign.Work));
        _failed = [.. campaign.Work.Where(run => _records.GetValueOrDefault(run.Id) is { HasFailed: true })];
        var missing = campaign.Work.Select(run => run.Id).Where(id => !_records.ContainsKey(id)).ToHashSet();
        _running = store.RunningIds().Count(missing.Remove);
        _submitted = SlurmBatch.ReadOpen(store).Where(batch => batch.Job is not null).SelectMany(batch => batch.Tasks.SelectMany(task => task)).Count(run => missing.Remove(run.Id));
    }

    public bool HasFailures => _failed.Count > 0;

    private int Total => _campaign.Work.Count;

    private int Done => _records.Count - _failed.Count;

    private int Pending => Total - _records.Count - _running - _submitted;

    /// <param name="terminal">Where to print.</param>
    /// <param name="asJson">Whether to print JSON.</param>
    /// <param name="executed">How many runs the calling command did, if it does runs.</param>
    public void Print(Terminal terminal, bool asJson, int? executed = null)
    {
        var jobs = _running > 0 ? _running : _campaign.Jobs ?? LocalExecutor.DefaultJobs(_campaign.Work);
        var secondsLeft = new Estimate(_campaign.Work, _records).SecondsOfWork / Math.Max(1, Math.Min(jobs, Total - _records.Count));
        if (asJson)
        {
            PrintJson(terminal, secondsLeft, executed);
            return;
        }

        var text = terminal with { Error = terminal.Out };
        text.Note($"campaign   {_campaign.Name}, in {_store.Folder}");
        text.Note($"progress   {CampaignProgress.Bar(_records.Count, Total)}{(_records.Count < Total ? $", about {Estimate.Spell(secondsLeft)} left" : "")}");
        text.Note($"done       {Done}{(executed is null ? "" : $" ({executed} run now)")}");
        foreach (var (state, count) in new[] { ("running", _running), ("submitted", _submitted), ("pending", Pending), ("failed", _failed.Count) }.Where(row => row.Item2 > 0))
        {
            text.Note($"{state,-10} {count}");
        }

        foreach (var run in _failed.Take(FailuresShown))
        {
            text.Note($"  {run}: {_records[run.Id].Cause}");
        }

        if (HasFailures)
        {
            text.Note($"{(_failed.Count > FailuresShown ? "--json lists them all. " : "")}campaign run --retry-failed does failed runs again.");
        }
    }

    private void PrintJson(Terminal terminal, double secondsLeft, int? executed) => terminal.WriteJson(json =>
    {
        json.WriteString("name", _campaign.Name);
        json.WriteString("folder", _store.Folder);
        json.WriteNumber("total", Total);
        json.WriteNumber("done", Done);
        json.WriteNumber("failed", _failed.Count);
        json.WriteNumber("running", _running);
        json.WriteNumber("submitted", _submitted);
        json.WriteNumber("pending", Pending);
        json.WriteOptional("executed", executed);
        json.WriteOptional("secondsLeft", secondsLeft);
        json.WriteObjects("failures", _failed, run =>
        {
            json.WriteString("instance", run.Instance);
            json.WriteString("method", run.Method);
            json.WriteNumber("seed", run.Seed);
            json.WriteString("cause", _records[run.Id].Cause);
        });
    });
}
