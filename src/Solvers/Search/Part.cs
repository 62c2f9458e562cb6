using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search;

/// <summary>A piece of the problem that no other piece affects, with its own incumbent and bounds.</summary>
internal sealed class Part
{
    private readonly double _trivial;
    private readonly LevelHistory _treeProgress;
    private readonly List<IContender> _contenders = [];
    private bool _isProvenBesideTree;

    /// <param name="start">The part's nodes, and what an earlier search has left of it.</param>
    /// <param name="task">What is to be proven.</param>
    /// <param name="kinds">The bounds that may join the tree.</param>
    /// <param name="certify">Whether only those count that have a proof.</param>
    /// <param name="rng">Seeds the bounds.</param>
    public Part(PartState start, PartTask task, IReadOnlyList<BoundKind> kinds, bool certify, Rng rng)
    {
        Component = start.Component;
        Incumbent = task.Incumbent;
        Task = task.Tree;
        _trivial = TrivialBound.Widen(Task.Root.Weights, Component.Attraction);
        _treeProgress = start.TreeProgress;
        Incumbent.Offer(start.Labels);
        var alone = kinds.FirstOrDefault(kind => kind.StandsAlone && kind.Opening(task) is not null);
        if (start.Tree is not null)
        {
            Tree = new BranchAndBound(Task, start.Tree, rng.Fork());
        }
        else if (alone is null && TreeContender.Fits(task))
        {
            var origin = new NodeOrigin(Task.Root, null, _trivial, Depth: 0);
            Tree = new BranchAndBound(Task, origin, task.Links, rng.Fork());
        }

        if (Tree is not null)
        {
            _contenders.Add(new TreeContender(Tree, task, _treeProgress));
        }

        foreach (var kind in kinds.Where(kind => kind.Certifies || !certify))
        {
            var earlier = Array.Find(start.Others, other => other.Name == kind.Name);
            if ((((alone ?? kind) == kind ? kind.Opening(task) : null) ?? earlier?.Progress.Effort) is { } opening)
            {
                _contenders.Add(new Contender(kind, task, opening, earlier, rng.Fork()));
            }
        }

        Uncertified = Array.FindAll(start.Others, other => !_contenders.Exists(each => each.Name == other.Name));
        Refresh();
    }

    public Component Component { get; }

    public TreeTask Task { get; }

    /// <summary>The part's nodes, among those of the presolved problem.</summary>
    public int[] Nodes => Component.Nodes;

    /// <summary>A node of the graph for each of <see cref="Nodes"/>.</summary>
    public int[] Representatives => Task.Root.Representatives;

    public Incumbent Incumbent { get; }

    /// <summary>Null where the attracting pairs alone would not fit in memory.</summary>
    public BranchAndBound? Tree { get; }

    /// <summary>The bounds of an earlier search that do not count now. They are saved again as they were.</summary>
    public ContenderState[] Uncertified { get; }

    public double Bound { get; private set; }

    public long Work => (Tree?.Work ?? 0) + Others.Sum(other => other.Progress.Effort);

    public long Bytes => _contenders.Sum(each => each.Bytes);

    public bool IsComplete => _isProvenBesideTree || Tree is { IsComplete: true };

    public bool CanAdvance => !IsComplete && _contenders.Exists(each => each.CanAdvance);

    public double Gap => Math.Min(Bound - Incumbent.Value, double.MaxValue);

    public string BoundBy => Tightest?.Name ?? (Tree?.Work > 0 ? TreeContender.KindName : TrivialBound.Name);

    /// <summary>Whether more memory would lower the bound that counts.</summary>
    public bool IsShortOfMemory => Tightest?.IsShortOfMemory ?? (Tree is null || _contenders[0].IsShortOfMemory);

    /// <summary>The bound that had the last turn.</summary>
    public IContender? Latest { get; private set; }

    /// <summary>Gap for each unit of work. Small parts come first, and are soon out of the way.</summary>
    public double Urgency => Gap / (Work + (1000 * Component.Weight));

    /// <summary>Whether no other bound is tighter than the tree's, or expects to end the proof.</summary>
    public bool RestsOnTree =>
        Tightest is null && !Others.Any(other => other is { CanAdvance: true, WorkLeft: not null });

    /// <summary>The bound beside the tree that is working towards a fall below <see cref="Bound"/>, if any.</summary>
    public Contender? Falling =>
        Others.FirstOrDefault(other => other.NextFall is { } fall && Task.Tolerance.RoundDown(fall.Bound) < Bound);

    /// <summary>Whether the tree has branched, and has nodes that others could work on.</summary>
    public bool CanLend =>
        !IsComplete && Tree is { Branchings: > 0, OpenCount: > 0 } && _contenders[0].CanAdvance && RestsOnTree;

    private IEnumerable<Contender> Others => _contenders.OfType<Contender>();

    private double TreeBound => Tree?.Bound ?? _trivial;

    /// <summary>
    /// The bound beside the tree that is lower than all others; null if none is lower than the tree's.
    /// </summary>
    private Contender? Tightest => _contenders.Count > 1 || Tree is null
        ? Others.Where(other => other.Progress.Level < TreeBound).MinBy(other => other.Progress.Level)
        : null;

    public void Advance(long work, int threads, CancellationToken token)
    {
        var able = _contenders.FindAll(each => each.CanAdvance);
        Latest = able.Count == 1 ? able[0] : Schedule.Next(able, Incumbent.Cutoff, Bytes > Task.Memory);
        Latest.Advance(work, threads, token);
        Refresh();
    }

    /// <summary>It is good until the part next advances.</summary>
    public PartState ToState()
    {
        var started = Others.Where(other => other.Progress.Effort > 0).Select(other => other.ToState());
        return new PartState(Component, Incumbent.Labels, Tree?.ToState(), _treeProgress, [.. started, .. Uncertified]);
    }

    /// <summary>The proof of <see cref="Bound"/> as it stands.</summary>
    public KeptTree Proof(ProofStore proofs) => Tightest is { } other
        ? proofs.Snapshot(other.Proof(), other.Progress.Level)
        : proofs.Snapshot(Tree?.Proof ?? new ProofNode());

    /// <summary>Takes note of what the bounds have proven by now.</summary>
    public void Refresh()
    {
        var beside = Tightest?.Progress.Level;
        _isProvenBesideTree |= beside is not null && beside < Incumbent.Cutoff;
        Bound = Task.Tolerance.RoundDown(beside ?? TreeBound);
    }
}
