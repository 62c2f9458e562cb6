using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Tree;

/// <summary>
/// The complete search on one part, in resumable slices. A lone node gets all threads; several nodes get one each and meet after
/// equal amounts of work, so the course does not depend on timing.
/// </summary>
internal sealed class BranchAndBound
{
    private readonly Incumbent _incumbent;
    private readonly Tolerance _tolerance;
    private readonly TreeSettings _settings;
    private readonly long _memory;
    private readonly OpenNodes _open = new();
    private readonly List<TreeNode> _active = [];
    private double _closed = double.NegativeInfinity;
    private long _parentBytes = 1;
    private long _proofBytes;
    private long _roundingWork;

    /// <param name="root">The part.</param>
    /// <param name="decisions">The user's links.</param>
    /// <param name="bound">A bound that is known already.</param>
    /// <param name="incumbent">Takes the partitions that the search finds.</param>
    /// <param name="tolerance">When a node is done.</param>
    /// <param name="settings">How to search.</param>
    /// <param name="memory">In bytes.</param>
    /// <param name="rng">Seeds the nodes.</param>
    public BranchAndBound(Subproblem root, Decision[] decisions, double bound, Incumbent incumbent, Tolerance tolerance, TreeSettings settings, long memory, Rng rng)
    {
        (_incumbent, _tolerance, _settings, _memory) = (incumbent, tolerance, settings, memory);
        _active.Add(new TreeNode(new Origin(root, null), decisions, bound, 0, settings, rng));
        Proof = _active[0].Proof;
    }

    public ProofNode Proof { get; }

    public long Work { get; private set; }

    public int Branchings { get; private set; }

    public double Bound => _active.Aggregate(Math.Max(_closed, _open.Bound), (bound, node) => Math.Max(bound, node.Bound));

    public bool IsComplete => _active.Count + _open.Count == 0;

    public bool IsOutOfMemory => _open.Bytes + _proofBytes > _memory / 2;

    private double Cutoff => _incumbent.Labels is null ? _incumbent.Floor : _tolerance.Cutoff(_incumbent.Value);

    public void Advance(long work, int threads, CancellationToken token)
    {
        // A child is about as large as its parent, and the active ones share half of the memory.
        var slots = (int)Math.Clamp(_memory / (3 * _parentBytes), 1, threads);
        while (_active.Count < slots && _open.Count > 0)
        {
            _active.Add(_open.Take(deepest: _open.Bytes > _memory / 4));
            Settle();
        }

        Settle();
        if (_active.Count == 0)
        {
            return;
        }

        var nodes = _active.ToArray();
        var memory = Branchings == 0 ? _memory : _memory / (2 * slots);
        var task = new NodeTask(_incumbent.Guide, Cutoff, _tolerance.Width / 4, memory, threads / nodes.Length);
        var (before, rounds) = (nodes.Sum(node => node.Work), _settings.Rounds && _roundingWork * 12 <= Work);
        var found = new (int[]? Labels, long Work)[nodes.Length];
        Workers.Run(nodes.Length, slot =>
        {
            nodes[slot].Advance(task, work / nodes.Length, token);
            if (rounds && nodes[slot].Bound >= task.Cutoff && nodes[slot].Round() is { } labels)
            {
                found[slot] = _incumbent.Polish(labels, slot, token);
            }
        });

        foreach (var (labels, spent) in found)
        {
            _incumbent.Offer(labels);
            (_roundingWork, Work) = (_roundingWork + spent, Work + spent);
        }

        Work += nodes.Sum(node => node.Work) - before;
        Settle();
    }

    /// <summary>Closes the active nodes that are done, and branches those that have stalled.</summary>
    private void Settle()
    {
        foreach (var node in _active.ToArray())
        {
            _incumbent.Offer(node.Decided);
            if (node.Bound < Cutoff || node.Decided is not null)
            {
                _closed = Math.Max(_closed, node.Bound);
            }
            else if (node.HasStalled)
            {
                var (together, apart) = node.Branch();
                _closed = Math.Max(_closed, Math.Min(node.Bound, node.Proof.Excluded));
                _open.Add(together);
                _open.Add(apart);
                (Branchings, _parentBytes) = (Branchings + 1, node.Bytes + 1);
            }
            else
            {
                continue;
            }

            _proofBytes += node.Proof.Multipliers?.Rows.Bytes ?? 0;
            _active.Remove(node);
        }
    }
}
