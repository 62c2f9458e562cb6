using Qmax.Heuristics.Leiden;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Hubs;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Hubs;

/// <summary>
/// Searches the problem of an <see cref="Extension"/>. The tree holds the hubs, and the items that have more links than
/// their tie. Its partitions are offered to the part, with the other items beside their hubs.
/// </summary>
internal sealed class HubTree : ITreeGoal
{
    /// <summary>Neither branching nor better ties close a gap of more than so many links.</summary>
    public const double NearLinks = 10;

    /// <summary>More are too slow, as each takes the rows of all items along.</summary>
    private const int MostBranchings = 64;

    /// <summary>The tree may leave this share of the gap that the extension cannot close anyway.</summary>
    private const double Slack = 0.01;

    private readonly Extension _extension;
    private readonly GroupedPart _part;
    private readonly PartTask _task;

    /// <summary>The item of each node of the tree.</summary>
    private readonly int[] _items;

    /// <summary>The node of each item, or else that of its hub.</summary>
    private readonly int[] _nodeOf;
    private readonly PairWeights _weights;
    private readonly ProofStore? _proofs;
    private readonly LeidenSearch _leiden;
    private readonly ProofNode _root = new();

    /// <summary>What the part's bound has beyond the tree's.</summary>
    private readonly double _constant;
    private BranchAndBound? _tree;
    private byte[][]? _opening;
    private Edge[]? _rootSolution;
    private double _value = double.NegativeInfinity;

    /// <param name="extension">It is complete.</param>
    /// <param name="task">The part.</param>
    /// <param name="searches">False if no pair attracts.</param>
    /// <param name="rng">Seeds the tree.</param>
    public HubTree(Extension extension, PartTask task, bool searches, Rng rng)
    {
        (_extension, _part, _task) = (extension, extension.Part, task);
        var all = Enumerable.Range(0, _part.Count + _part.GroupCount);
        var isHeld = (int item) => item >= _part.Count || (extension.Plan.TreeShare > 0 && _part.Pulls[item] is not []);
        _items = [.. all.Where(isHeld)];
        _nodeOf = [.. all.Select(item => Array.BinarySearch(_items, isHeld(item) ? item : HubOf(item)))];
        var ties = all.Where(item => !isHeld(item)).Select(item => Math.Max(0, extension.TieWeights[item]));
        _constant = extension.Constant + ((1 + RoundingError.Relative) * GroupedPart.Sum(ties));

        _weights = Weigh(searches ? extension.Links.Where(link => isHeld(link.Source)) : []);
        _leiden = new LeidenSearch(_weights, rng.Fork());
        _proofs = task.Tree.Proofs is null ? null : new ProofStore(1 / _part.Shares.Unit);
        Guide = [.. _items.Select(item => task.Incumbent.Guide[_part.Nodes[_part.Start(HubOf(item) - _part.Count)]])];
        Guide = Renumbered(Guide);
        Offer(Guide);

        var trivial = TrivialBound.Of(_weights);
        Bound = OnPart(trivial);
        if (_weights.Links.EntryCount > 0)
        {
            var root = new Subproblem(_weights, _items, CommunityLimits.None);
            var settings = new TreeSettings { UsesTwins = false, Sparsity = Sparsity.Hubs };
            var own = task.Tree with { Root = root, Goal = this, Settings = settings, Proofs = _proofs };
            _tree = new BranchAndBound(own, new NodeOrigin(root, null, trivial, Depth: 0), [], rng.Fork());
            _root = _tree.Proof;
        }
    }

    /// <summary>On the part.</summary>
    public double Bound { get; private set; }

    public long Bytes => (16L * _extension.Links.Count) + (_tree?.Bytes ?? 0);

    public bool CanAdvance => _tree is not null;

    public bool IsOutOfMemory { get; private set; }

    public string Size => $"{_part.GroupCount} hubs, {_tree?.Size}".TrimEnd(',', ' ');

    public int[] Guide { get; private set; }

    public double Cutoff =>
        Math.Max(_task.Incumbent.Cutoff - _constant, _value + (Slack * (_constant + _value - _task.Incumbent.Value)));

    /// <summary>Returns the work.</summary>
    public long Advance(long work, int threads, CancellationToken token)
    {
        var (tree, before) = (_tree!, _tree!.Work);
        tree.Advance(work, threads, token);
        Bound = Math.Min(Bound, OnPart(tree.Bound));
        if (tree is { Branchings: > 0, OpenCount: > 0 })
        {
            _rootSolution ??= tree.ToState().Open[0].Origin.Load(_task.Tree.Root).Start!.Solution;
        }

        var canProve = _constant + _value < _task.Incumbent.Cutoff
            && tree.Bound - Cutoff < NearLinks * _task.Tree.Root.Unit;
        IsOutOfMemory = canProve && tree.IsOutOfMemory;
        if (tree.IsComplete || tree.IsOutOfMemory || tree.Branchings > (canProve ? MostBranchings : 0))
        {
            _tree = null;
        }

        return tree.Work - before;
    }

    /// <summary>
    /// 1 − x between each item and its hub: in the root's solution, or the best one without branching.
    /// </summary>
    public double[] Strays()
    {
        var strays = new double[_part.Count];
        for (var a = 0; a < strays.Length; a++)
        {
            var (node, hub) = (_nodeOf[a], _nodeOf[HubOf(a)]);
            strays[a] = (_rootSolution is null ? Guide[node] == Guide[hub] : node == hub) ? 0 : 1;
        }

        foreach (var (a, b, x) in _rootSolution ?? [])
        {
            if (_items[b] == HubOf(_items[a]))
            {
                strays[_items[a]] = 1 - x;
            }
        }

        return strays;
    }

    public (int[]? Labels, long Work) Polish(int[] rounded, int thread, CancellationToken token)
    {
        if (thread > 0)
        {
            return (rounded, 0);
        }

        var before = _leiden.Work;
        _leiden.Improve(rounded, token);
        return (rounded, _leiden.Work - before);
    }

    public void Offer(int[] labels)
    {
        if (_weights.RawValue(labels) is var value && value > _value)
        {
            (Guide, _value) = (labels, value);
            var ofPart = new int[_part.Count];
            for (var item = 0; item < ofPart.Length; item++)
            {
                ofPart[_part.Nodes[item]] = labels[_nodeOf[item]];
            }

            _task.Incumbent.Offer(Renumbered(ofPart));
        }
    }

    /// <summary>The step <c>hubs</c> with its tree, packed.</summary>
    public byte[] Proof()
    {
        _opening ??= [.. Packing.Join(HubWriter.Write(_extension, _task.Tree.Root.Representatives))];
        var tree = ProofText.Of(_proofs!, [(_proofs!.KeepForNow([]), _proofs.Snapshot(_root))]);
        return Packing.AsOne(_opening.Concat(tree));
    }

    /// <summary>The same partition with labels below their number.</summary>
    private static int[] Renumbered(int[] labels)
    {
        Dictionary<int, int> names = [];
        return Array.ConvertAll(labels, label => names.TryAdd(label, names.Count) ? names.Count - 1 : names[label]);
    }

    private int HubOf(int item) => item < _part.Count ? _part.Count + _part.GroupOf[item] : item;

    private double OnPart(double bound) => _constant + bound + (RoundingError.Relative * Math.Abs(bound));

    private PairWeights Weigh(IEnumerable<Edge> links)
    {
        Edge[] entries = [.. links.Select(link => new Edge(_nodeOf[link.Source], _nodeOf[link.Target], link.Weight))];
        var matrix = SparseMatrix.FromEntries(_items.Length, entries, mirror: true);
        return new NullTerms(_items.Length).Add(Mass, Mass).Under(matrix, constant: 0, scale: 1, onlyRepels: true);

        double Mass(int node) => _items[node] < _part.Count ? 0 : _part.HubMasses[_items[node] - _part.Count];
    }
}
