using Qmax.Runner.Campaigns.Execution;
using Qmax.Runner.Campaigns.Records;

namespace Qmax.Runner.Campaigns.Slurm;

/// <summary>The runs in Slurm's hands, and how many tasks hold them.</summary>
internal sealed record QueueView(HashSet<string> Runs, int Tasks, int Running);

/// <summary>Squares the open batches with the queue. A run whose task ended without a record is failed with the cause, or set free to be submitted again.</summary>
internal sealed class SlurmLedger(RunStore store)
{
    private const int MostLosses = 3;

    private readonly Dictionary<string, int> _losses = [];

    /// <summary>Call with the submission lock held.</summary>
    public async Task<QueueView> SettleAsync(CancellationToken cancellation)
    {
        var batches = SlurmBatch.ReadOpen(store);
        var states = batches.Count == 0 ? [] : await SlurmClient.QueueAsync(batches, cancellation);
        foreach (var batch in batches.Where(batch => batch.Job is not null))
        {
            if (batch.Tasks.Where((runs, task) => !states.ContainsKey((batch.Name, task)) && runs.Any(run => !File.Exists(store.PathOf(run.Id)))).Any())
            {
                foreach (var (task, state) in await SlurmClient.HistoryAsync(batch.Job!, cancellation))
                {
                    states.TryAdd(task, state);
                }
            }
        }

        return Settle(batches, states);
    }

    public QueueView Settle(IReadOnlyList<SlurmBatch> batches, TaskStates states)
    {
        var (queued, tasks, running) = (new HashSet<string>(), 0, 0);
        foreach (var batch in batches)
        {
            List<IReadOnlyList<RunSpec>> left = [];
            foreach (var (task, runs) in batch.Tasks.Index())
            {
                var state = states.GetValueOrDefault((batch.Name, task));
                var isOpen = runs.Count > 0 && (!HasEnded(state) || !TryClose(batch, task, state));
                left.Add(isOpen ? runs : []);
                tasks += isOpen ? 1 : 0;
                running += state == "RUNNING" ? 1 : 0;
            }

            // A closed task is struck out, so that its end is not held against a later try of the same run.
            queued.UnionWith(left.SelectMany(runs => runs).Select(run => run.Id));
            if (left.All(runs => runs.Count == 0))
            {
                batch.Close(store);
            }
            else if (!left.Select(runs => runs.Count).SequenceEqual(batch.Tasks.Select(runs => runs.Count)))
            {
                (batch with { Tasks = left }).Write(store);
            }
        }

        return new QueueView(queued, tasks, running);
    }

    // A requeued task is pending again, and any state that a later Slurm adds is waited out.
    private static bool HasEnded(string? state) => IsLoss(state) || state is null or "COMPLETED" or "CANCELLED" or "FAILED" or "TIMEOUT" or "OUT_OF_MEMORY" or "DEADLINE";

    private static bool IsLoss(string? state) => state is "NODE_FAIL" or "BOOT_FAIL" or "PREEMPTED";

    /// <summary>False while a runner holds one of the task's runs.</summary>
    private bool TryClose(SlurmBatch batch, int task, string? state)
    {
        if (state is null && batch.Job is null)
        {
            // It never reached Slurm.
            return true;
        }

        foreach (var run in batch.Tasks[task].Where(run => store.Read(run.Id) is null))
        {
            using var claim = store.TryClaim(run.Id);
            if (claim is null)
            {
                return false;
            }

            if (store.Read(run.Id) is not null)
            {
                store.Retire(run.Id);
            }
            else if (!IsLoss(state) || (_losses[run.Id] = _losses.GetValueOrDefault(run.Id) + 1) >= MostLosses)
            {
                store.Write(RunRecord.Of(run, RunRecord.Failed, Cause(state, batch.Log(store, task))) with { Machine = null, SlurmTask = $"{batch.Job}_{task}" });
                if (state is "TIMEOUT" or "OUT_OF_MEMORY")
                {
                    // The task's later runs never began, so they are submitted again.
                    break;
                }
            }
        }

        return true;
    }

    private static string Cause(string? state, string log) => state switch
    {
        "CANCELLED" => "its Slurm task was cancelled",
        "TIMEOUT" => "its Slurm task timed out (slurm.time)",
        "OUT_OF_MEMORY" => "its Slurm task ran out of memory (slurm.memory)",
        null => "its Slurm task was cancelled, or ended too long ago for Slurm to say why",
        _ when IsLoss(state) => $"its Slurm task was lost {MostLosses} times, last as {state}",
        _ => $"its Slurm task ended as {state}: {(File.Exists(log) ? ChildProcess.LastWords(File.ReadAllText(log)) : "it wrote no log; do the nodes share the campaign's folder?")}",
    };
}
