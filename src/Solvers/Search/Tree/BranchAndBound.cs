using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Tree;

/// <summary>
/// The complete search for a goal, in resumable slices. It serves <c>auto</c>, sweeps and alternatives. A lone node
/// gets all threads; several nodes get one each and meet after equal amounts of work, so the course does not depend on
/// timing.
/// </summary>
internal sealed class BranchAndBound
{
    /// <summary>Rounding fractional solutions takes at most one part in so many of the work.</summary>
    private const int WorkPerRoundingWork = 12;

    /// <summary>A small node soon ends, and its thread would wait for the others. So each gets several.</summary>
    private const long SmallNodeBytes = 8 << 20;
    private const int SmallNodesEach = 6;

    private readonly TreeTask _task;
    private readonly Rng _rng;
    private readonly ProofNode[] _roots;
    private readonly OpenNodes _open = new();
    private readonly List<TreeNode> _active = [];
    private readonly Dictionary<long, Loan> _loans = [];
    private readonly TreeTally _tally = new();

    /// <param name="task">What is to be proven.</param>
    /// <param name="origin">What the root starts from.</param>
    /// <param name="decisions">Between the origin's nodes. Only partitions that obey them are searched.</param>
    /// <param name="rng">Seeds the nodes.</param>
    public BranchAndBound(TreeTask task, NodeOrigin origin, Decision[] decisions, Rng rng)
    {
        _task = task;
        _rng = rng;
        var root = PausedNode.New(origin, decisions, rng);
        _active.Add(new TreeNode(root, origin, task, rng));
        _roots = [root.Proof];
    }

    /// <summary>Goes on with a whole tree, or with a share of one.</summary>
    public BranchAndBound(TreeTask task, TreeState earlier, Rng rng)
    {
        _task = task;
        _rng = rng;
        _roots = earlier.Roots;
        Receive(earlier);
    }

    /// <summary>The root of a whole tree.</summary>
    public ProofNode Proof => _roots.Single();

    public long Work => _tally.Work;

    public long Branchings => _tally.Branchings;

    /// <summary>The shares of the tree that others work on.</summary>
    public IReadOnlyDictionary<long, Loan> Loans => _loans;

    /// <summary>The nodes that wait or are under way, without those that are lent.</summary>
    public int OpenCount => _active.Count + _open.Count;

    /// <summary>Whether <see cref="Lend"/> would give some nodes and leave some.</summary>
    public bool CanHalve => _open.Count > 0 && OpenCount > 1;

    public long Bytes => WaitingBytes + _active.Sum(node => node.Bytes);

    /// <summary>No partition below the root exceeds it.</summary>
    public double Bound => _loans.Values.Select(loan => loan.Bound).Append(OwnBound).Max();

    /// <summary>The bound on all but the shares that are lent.</summary>
    public double OwnBound => _active.Select(node => node.Bound).Append(_open.Bound).Append(_tally.ClosedBound).Max();

    /// <summary>Whether no partition at or above the cutoff is left to offer, twins aside.</summary>
    public bool IsComplete => OpenCount == 0 && _loans.Count == 0;

    public bool IsOutOfMemory => WaitingBytes > _task.Memory / 2;

    /// <summary>Whether a node of the last slice had no room for all the rows that it wanted.</summary>
    public bool IsCramped { get; private set; }

    /// <summary>For the log: the root's relaxation, and later the nodes.</summary>
    public string Size => _tally.DoneNodes == 0 && _active is [var root]
        ? $"root, {root.Size}"
        : $"{_tally.DoneNodes} nodes done, {OpenCount} open";

    private long WaitingBytes => _open.BytesInMemory + (_task.Proofs?.Backlog ?? 0);

    private ITreeGoal Goal => _task.Goal;

    /// <summary>Tightens a new tree's root on one thread, without branching, and returns it.</summary>
    /// <param name="work">It stops once the root has stalled or is done, or after this much work.</param>
    /// <param name="token">Stops it too.</param>
    public TreeNode TightenRoot(long work, CancellationToken token)
    {
        var root = _active.Single();
        while (!IsDone(root) && !root.HasStalled && Work < work && !token.IsCancellationRequested)
        {
            AdvanceActiveNodes(work: 0, threads: 1, _task.Memory, token);
        }

        return root;
    }

    /// <summary>
    /// Advances on one thread until the tree is complete, or the work, the memory or the time is spent. The goal is
    /// asked for its cutoff after every round.
    /// </summary>
    public void Search(long work, CancellationToken token)
    {
        while (!IsComplete && !IsOutOfMemory && Work < work && !token.IsCancellationRequested)
        {
            Advance(work: 0, threads: 1, token);
        }
    }

    /// <summary>Does one slice: about so much work, and at least one round.</summary>
    public void Advance(long work, int threads, CancellationToken token)
    {
        // A child is about as large as its parent, and the active ones share half of the memory.
        var areManySmall =
            threads > 1 && _tally.ParentBytes < SmallNodeBytes && OpenCount > 2 * SmallNodesEach * threads;
        var mostSlots = areManySmall ? SmallNodesEach * threads : threads;
        var slots = (int)Math.Clamp(_task.Memory / (3 * _tally.ParentBytes), 1, mostSlots);
        while (_active.Count < slots && _open.Count > 0)
        {
            var next = _open.Take(deepest: _open.Bytes > Math.Min(_task.Memory / 4, _task.MostWaitingBytes));
            var origin = next.Origin.Load(_task.Root).Within(_task.Memory);
            _active.Add(new TreeNode(next, origin, _task, next.Rng ?? _rng.Fork()));
            Settle();
        }

        Settle();
        if (_active.Count > 0)
        {
            AdvanceActiveNodes(work, threads, Branchings == 0 ? _task.Memory : _task.Memory / (2 * slots), token);
            Settle();
        }
    }

    /// <summary>The nodes of this tree and of its loans.</summary>
    public NodeCounts CountNodes() => _loans.Values.Aggregate(CountOwnNodes(), (sum, loan) => sum + loan.Nodes);

    public NodeCounts CountOwnNodes()
    {
        var cutoff = Goal.Cutoff;
        var bounds = _active.Select(node => node.Bound).Concat(_open.All.Select(node => node.Bound));
        var gaps = bounds.Select(bound => bound - cutoff);
        return new NodeCounts(OpenCount, _tally.DoneNodes, TreeSize.Estimate(_tally.RecentDrops, gaps));
    }

    /// <summary>It is good until the tree next advances.</summary>
    public TreeState ToState() => new(_roots, [.. _active.Select(node => node.Pause()), .. _open.All], _loans, _tally);

    /// <summary>Makes the nodes that are under way wait, so that they can be lent too.</summary>
    public void PauseAll()
    {
        _active.ForEach(node => _open.Add(node.Pause()));
        _active.Clear();
    }

    /// <summary>Gives away one in so many of the waiting nodes, evenly over their bounds.</summary>
    /// <param name="share">Names the loan.</param>
    /// <param name="oneIn">At least 1.</param>
    /// <param name="handOver">Stores the share. If it fails, nothing is lent.</param>
    public void Lend(long share, int oneIn, Action<TreeState> handOver)
    {
        var chosen = _open.All.OrderByDescending(node => node.Bound).Where((_, rank) => rank % oneIn == 0).ToArray();
        var roots = Array.ConvertAll(chosen, node => node.Proof);
        handOver(new TreeState(roots, chosen, new Dictionary<long, Loan>(), _tally.ForShare()));
        _open.Remove(chosen);
        _loans[share] = new Loan(roots, chosen.Max(node => node.Bound));
    }

    /// <summary>Ends a loan. The state must have been read into the loan's own roots.</summary>
    public void TakeBack(long share, TreeState state)
    {
        _loans.Remove(share);
        Receive(state);
        foreach (var root in state.Roots)
        {
            _task.Proofs!.Fold(root);
        }
    }

    private void Receive(TreeState state)
    {
        _tally.Add(state.Tally);
        foreach (var (share, loan) in state.Loans)
        {
            _loans.Add(share, loan);
        }

        foreach (var node in state.Open)
        {
            node.CheckBound(_task);
            _open.Add(node);
        }
    }

    private void AdvanceActiveNodes(long work, int threads, long memoryEach, CancellationToken token)
    {
        var lanes = Math.Min(threads, _active.Count);
        var task = new NodeTask(Goal.Guide, Goal.Cutoff, _task.Tolerance.Width / 4, memoryEach, threads / lanes);
        var workBefore = _active.Sum(node => node.Work);
        var mayRound = _task.Settings.RoundsSolutions && _tally.RoundingWork * WorkPerRoundingWork <= Work;
        var found = new (int[]? Labels, long Work)[_active.Count];
        Workers.Share(_active.Count, lanes, slot =>
        {
            var node = _active[slot];
            node.Advance(task, work / lanes, token);
            if (mayRound && slot < lanes && node.Bound >= task.Cutoff && node.RoundSolution() is { } labels)
            {
                found[slot] = Goal.Polish(labels, slot, token);
            }

            if (node.Bound < task.Cutoff || node.HasStalled)
            {
                _task.Proofs?.Prepare(node.Proof);
            }
        });

        IsCramped = _active.Exists(node => node.IsCramped);
        _tally.Work += _active.Sum(node => node.Work) - workBefore;
        foreach (var (labels, spent) in found)
        {
            Offer(labels);
            _tally.RoundingWork += spent;
            _tally.Work += spent;
        }
    }

    private void Offer(int[]? labels)
    {
        if (labels is not null)
        {
            Goal.Offer(labels);
        }
    }

    private bool IsDone(TreeNode node) => node.Bound < Goal.Cutoff || node.Decided is not null;

    /// <summary>Closes the active nodes that are done, and branches those that have stalled.</summary>
    private void Settle()
    {
        foreach (var node in _active.ToArray())
        {
            Offer(node.Decided);
            if (IsDone(node))
            {
                Retire(node, node.Bound);
            }
            else if (node.HasStalled)
            {
                Branch(node);
            }
        }
    }

    private void Branch(TreeNode node)
    {
        var (together, apart) = node.Branch(Goal.Cutoff);
        _open.Add(together);
        _open.Add(apart);
        _tally.ParentBytes = node.Bytes + 1;
        _tally.Branchings++;
        Retire(node, Math.Min(node.Bound, node.Proof.Excluded));
    }

    /// <param name="node">An active node.</param>
    /// <param name="bound">A bound on those of its partitions that no child holds.</param>
    private void Retire(TreeNode node, double bound)
    {
        _tally.Retire(node, bound);
        _task.Proofs?.Close(node.Proof);
        _active.Remove(node);
    }
}
