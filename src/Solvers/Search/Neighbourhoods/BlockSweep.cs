using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// Relaxes a part that does not fit in memory, one block of nodes at a time. Only the rows of the other blocks are
/// held, and those take little room. A block is some nodes that are near each other, with all that they attract.
/// </summary>
/// <param name="task">The part.</param>
/// <param name="rng">Seeds the order of the nodes, and the relaxations.</param>
internal sealed class BlockSweep(TreeTask task, Rng rng)
{
    private const int Rounds = 10;

    /// <summary>What a relaxation takes for each attracting pair, with its rows.</summary>
    private const long BytesPerPair = 1000;

    private readonly PairLoads[] _loads = [new(task.Root.NodeCount), new(task.Root.NodeCount)];
    private readonly Queue<int> _centres = Order(task.Root.Weights.Links, rng);
    private (Residual Residual, Relaxation Relaxation)? _block;
    private int _rounds;
    private long _earlierWork;

    public bool IsDone => _block is null && _centres.Count == 0;

    public long Work => _earlierWork + (_block?.Relaxation.Work ?? 0);

    public long Bytes => _block?.Relaxation.Bytes ?? 0;

    /// <summary>Does one round, and returns whether that has changed the ledger.</summary>
    public bool Step(Ledger ledger, Communities best, int threads, CancellationToken token)
    {
        var (residual, relaxation) = _block ??= Open(ledger, best);
        var bound = relaxation.Round(task.Tolerance.Width / 16, threads, token);
        if (++_rounds % Rounds != 0)
        {
            return false;
        }

        (_earlierWork, _block) = (Work, null);
        var rows = relaxation.ActiveRows();
        var isBetter = bound + ledger.RoundingLoss(rows) < residual.Before;
        if (isBetter)
        {
            ledger.Release(residual.Rows, residual.Lemmas);
            ledger.Add(rows, residual.Nodes);
        }

        return isBetter;
    }

    /// <summary>The nodes in the order of a breadth-first search over the positive links, from random ones.</summary>
    private static Queue<int> Order(SparseMatrix links, Rng rng)
    {
        List<int> order = [];
        var isReached = new bool[links.Size];
        foreach (var root in rng.Permutation(links.Size).Where(root => !isReached[root]))
        {
            var next = order.Count;
            for (Reach(root); next < order.Count; next++)
            {
                foreach (var other in Attracted(links, order[next]).Where(other => !isReached[other]))
                {
                    Reach(other);
                }
            }
        }

        return new(order);

        void Reach(int node)
        {
            isReached[node] = true;
            order.Add(node);
        }
    }

    private static IEnumerable<int> Attracted(SparseMatrix links, int node) =>
        Enumerable.Range(links.Offsets[node], links.ColumnsOf(node).Length)
            .Where(at => links.ValueAt(at) > 0)
            .Select(at => links.Columns[at]);

    private (Residual, Relaxation) Open(Ledger ledger, Communities best)
    {
        var weights = task.Root.Weights;
        var memory = Math.Max(task.Memory - ledger.Bytes, task.Memory / 8);
        List<int> nodes = [];
        HashSet<int> members = [];
        var pairs = 0L;
        while (pairs * BytesPerPair < memory && _centres.TryDequeue(out var centre))
        {
            foreach (var node in Attracted(weights.Links, centre).Prepend(centre).Where(members.Add))
            {
                nodes.Add(node);
                pairs += 1 + Attracted(weights.Links, node).Count(members.Contains);
            }
        }

        var residual = new Residual(weights, ledger, [.. nodes], repelling: null, _loads);
        var labels = best.On(residual.Nodes);
        var block = new Subproblem(residual.Weights, Labels.Singletons(nodes.Count), CommunityLimits.None);
        var sparsity = weights.Rank == 0 ? Sparsity.Cycles : Sparsity.Stars;
        var relaxation = new Relaxation(block, labels, memory, rng.Fork(), sparsity);
        relaxation.Cutoff = residual.Weights.RawValue(labels);
        relaxation.StartFrom(labels);
        relaxation.StartFrom(new WarmStart(residual.ReleasedRows(), []), Labels.Singletons(nodes.Count));
        _earlierWork += residual.Work;
        return (residual, relaxation);
    }
}
