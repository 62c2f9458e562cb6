using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// The move state under rules, feasible or not. It knows what a move gains, and how it changes the violation: the
/// cannot-links and surplus fixed groups within communities, plus the typical nodes by which sizes and weights are off,
/// plus the communities too many or too few. A rule that is counted here is honoured by every heuristic that takes
/// rules. Where communities must be connected, <see cref="BestMove"/> offers only moves that keep them so.
/// </summary>
/// <param name="search">A search of blocks, whose <see cref="Communities"/> this shares.</param>
internal sealed unsafe class Placement(MultilevelSearch search)
{
    /// <summary>
    /// Beside its neighbours' communities, a block tries all others up to this many, and else a sample.
    /// </summary>
    private const int Distant = 24;

    /// <summary>The violation counts in these fractions of a node, so that its sums are exact.</summary>
    private const double Grain = 1.0 / 256;

    private readonly Communities _communities = search.Communities;
    private readonly int[] _sizes = search.Communities.Sizes;
    private readonly int[] _anchors = new int[search.Graph.Size];
    private readonly long[] _loads = new long[search.Graph.Rules!.Weight is null ? 0 : search.Graph.Size + 1];

    /// <summary>The grains in a unit of weight.</summary>
    private readonly double _grainsPerLoad =
        search.Graph.Rules!.Sizes.Sum() / Grain / Math.Max(1, search.Graph.Rules.Weight?.Loads!.Sum() ?? 1);

    /// <summary>
    /// The links and cannot-links from the block last looked at to each community in <see cref="_near"/>.
    /// </summary>
    private readonly double[] _links = new double[search.Graph.Size];
    private readonly int[] _clashes = new int[search.Graph.Size];
    private readonly bool[] _isNear = new bool[search.Graph.Size];
    private readonly List<int> _near = [];
    private readonly List<int> _touched = [];
    private int _block;
    private double _stay;

    /// <summary>Whether the labels as loaded had a community to spare.</summary>
    private bool _mayDissolve;

    public Level Level { get; private set; } = search.Graph;

    public Blocks Rules { get; private set; } = search.Graph.Rules!;

    /// <summary>Null unless communities must be connected.</summary>
    public Connectivity? Connectivity { get; } = search.Graph.Rules!.Adjacency is null ? null : new(search.Space);

    /// <summary>No violation is smaller.</summary>
    public double LeastViolation => Rules.Weight is null ? 1 : Grain;

    public int[] Labels { get; private set; } = [];

    /// <summary>The number of communities.</summary>
    public int Count => _communities.Count;

    /// <summary>The communities that <see cref="LookAt"/> reached.</summary>
    public IReadOnlyList<int> Near => _near;

    public bool IsFeasible => Violation == 0;

    /// <summary>Counted afresh, in time linear in the communities, the cannot-links and any adjacency.</summary>
    public double Violation
    {
        get
        {
            var violation = Miscount(Count);
            foreach (var community in _communities.Slots.AsSpan(0, Count))
            {
                violation += Misfit(community, 0, 0) + Math.Max(_anchors[community] - 1, 0);
            }

            var apart = Rules.Apart;
            for (var block = 0; block < Level.Size && apart.EntryCount > 0; block++)
            {
                for (var at = apart.Offsets[block]; at < apart.Offsets[block + 1] && apart.Columns[at] < block; at++)
                {
                    violation += Labels[apart.Columns[at]] == Labels[block] ? (int)apart.Values[at] : 0;
                }
            }

            return violation + (Connectivity is null ? 0 : Connectivity.Faults(Rules, Labels, Count));
        }
    }

    /// <summary>Whether any partition is feasible that has few enough communities.</summary>
    public static bool LimitsOnlyTheCount(Blocks blocks) =>
        blocks is { MinSize: 1, MinCommunities: <= 1, Apart.EntryCount: 0, Weight: null, Adjacency: null }
        && blocks.MaxSize == blocks.Sizes.Sum() && blocks.Anchors.Sum() < 2;

    /// <summary>Works on the labels in place from now on, until the search's communities are loaded anew.</summary>
    public Placement Load(Level level, int[] labels)
    {
        (Level, Rules, Labels) = (level, level.Rules!, labels);
        _communities.Load(level, labels);
        _mayDissolve = Count > Rules.MinCommunities;
        Array.Clear(_anchors, 0, level.Size);
        Array.Clear(_loads, 0, Math.Min(_loads.Length, level.Size));
        for (var block = 0; block < level.Size; block++)
        {
            _anchors[labels[block]] += Rules.Anchors[block];
            if (Rules.Weight is { } weight)
            {
                _loads[labels[block]] += weight.LoadOf(block);
            }
        }

        return this;
    }

    public int SizeOf(int community) => _sizes[community];

    /// <summary>
    /// The community at a place from 0 to <see cref="Count"/>, where an empty one stands if there is any.
    /// </summary>
    public int CommunityAt(int place) => _communities.Slots[Math.Min(place, Level.Size - 1)];

    public bool IsMisfit(int community) => Misfit(community, 0, 0) > 0;

    public bool IsAtFault(int block) => IsMisfit(Labels[block]) || Clashes(block);

    public bool Clashes(int block)
    {
        foreach (var other in Rules.Apart.ColumnsOf(block))
        {
            if (Labels[other] == Labels[block])
            {
                return true;
            }
        }

        return Rules.Anchors[block] > 0 && _anchors[Labels[block]] > 1;
    }

    /// <summary>
    /// Prepares <see cref="Gain"/>, <see cref="Harm"/> and <see cref="Near"/> for a block, until the next move.
    /// </summary>
    public void LookAt(int block)
    {
        foreach (var community in _near)
        {
            _links[community] = 0;
            _clashes[community] = 0;
            _isNear[community] = false;
        }

        _near.Clear();
        var (level, labels, apart) = (Level, Labels, Rules.Apart);
        var neighbors = level.NeighborsOf(block);
        var links = level.ValuesOf(block);
        for (var at = 0; at < neighbors.Length; at++)
        {
            _links[Reach(labels[neighbors[at]])] += links[at];
        }

        for (var at = apart.Offsets[block]; at < apart.Offsets[block + 1]; at++)
        {
            _clashes[Reach(labels[apart.Columns[at]])] += (int)apart.Values[at];
        }

        search.Space.Work += 2 * (neighbors.Length + _near.Count + 1);
        _block = block;
        _stay = Pull(labels[block]) + Vectors.Dot(level.Field, block, level.Mass, block, level.Rank);
    }

    /// <summary>The raw gain of a move to another community.</summary>
    public double Gain(int target) => Pull(target) - _stay;

    /// <summary>The rise in violation from a move to another community.</summary>
    public double Harm(int target)
    {
        var (source, size, load) = (Labels[_block], Rules.Sizes[_block], Rules.Weight?.LoadOf(_block) ?? 0);
        var count = Count + (_sizes[target] == 0 ? 1 : 0) - (_sizes[source] == size ? 1 : 0);
        var anchors = Rules.Anchors[_block];
        var rivals = anchors == 0 ? 0 : Math.Min(_anchors[target], 1) - Math.Min(_anchors[source] - anchors, 1);
        return _clashes[target] - _clashes[source] + rivals
            + Misfit(source, -size, -load) - Misfit(source, 0, 0) + Misfit(target, size, load) - Misfit(target, 0, 0)
            + Miscount(count) - Miscount(Count);
    }

    public bool ClashesWith(int target) => _clashes[target] > 0 || (Rules.Anchors[_block] > 0 && _anchors[target] > 0);

    /// <summary>
    /// The other community of highest gain − price · harm, or -1; never a new one beyond the limit.
    /// The community <paramref name="also"/> is tried even without a link. A move that does not score above
    /// <paramref name="bar"/> is of no use to the caller, and may be one that is not allowed.
    /// </summary>
    public (int Target, double Score) BestMove(
        int block, double price, int? also = null, double bar = double.NegativeInfinity)
    {
        var own = Labels[block];
        var mayFound = Count < Rules.MaxCommunities && _sizes[own] > Rules.Sizes[block];
        var none = (-1, double.NegativeInfinity);
        if (Connectivity is not null && !FindTouched(block, mayFound))
        {
            return none;
        }

        LookAt(block);
        var best = BestOf(Connectivity is null ? Reachable(also ?? own, mayFound) : _touched, price);
        return Connectivity is null || best.Score <= bar || Connectivity.MayLeave(Rules, Labels, block) ? best : none;
    }

    public void Move(int block, int target)
    {
        var (source, rank) = (Labels[block], Level.Rank);
        _anchors[source] -= Rules.Anchors[block];
        _anchors[Labels[block] = target] += Rules.Anchors[block];
        if (Rules.Weight is { } weight)
        {
            _loads[source] -= weight.LoadOf(block);
            _loads[target] += weight.LoadOf(block);
        }

        fixed (double* totals = _communities.Totals, masses = Level.Mass)
        {
            var mass = AnyRank.At(masses, block, rank);
            _communities.Move<AnyRank>(totals, mass, Level.SizeOf(block), source, target, rank);
        }
    }

    private double Pull(int community) =>
        _links[community] - Vectors.Dot(Level.Field, _block, _communities.Totals, community, Level.Rank);

    /// <summary>How far a community is off its limits, once so many nodes of such a load have joined it.</summary>
    private double Misfit(int community, int size, long load)
    {
        size += _sizes[community];
        return size == 0 ? 0 : Misfit(size, Rules.Weight is null ? 0 : load + _loads[community]);
    }

    private double Misfit(int size, long load)
    {
        var misfit = Excess(size, Rules.MinSize, Rules.MaxSize);
        return Rules.Weight is { } weight && !weight.Holds(load)
            ? misfit + (Grain * (1 + (long)(Excess(load, weight.Least, weight.Most) * _grainsPerLoad)))
            : misfit;
    }

    // A community that is too small can be filled, or dissolved if that is nearer and one can be spared.
    private long Excess(long sum, long least, long most) =>
        sum > most ? sum - most : Math.Max(0, _mayDissolve ? Math.Min(sum, least - sum) : least - sum);

    // One that is lacking is worse than the smallest, or none would ever be founded.
    private double Miscount(int count) =>
        Rules.Miscount(count) * (count < Rules.MinCommunities ? 1 + Misfit(1, 0) : 1);

    private (int Target, double Score) BestOf(List<int> targets, double price)
    {
        var best = (Target: -1, Score: double.NegativeInfinity);
        foreach (var target in targets)
        {
            var score = target == Labels[_block] ? best.Score : Gain(target) - (price > 0 ? price * Harm(target) : 0);
            if (score > best.Score + search.Space.Tolerance)
            {
                best = (target, score);
            }
        }

        return best;
    }

    /// <summary>The communities that the block last looked at may want to join.</summary>
    private List<int> Reachable(int also, bool mayFound)
    {
        Reach(also);
        if (mayFound)
        {
            Reach(_communities.Unused);
        }

        // Without a link, a full community beats an empty one only if the null model attracts or a limit is at stake.
        var isLimited = Count >= Rules.MaxCommunities || Rules.HasLeast;
        var distant = isLimited || !Level.NullOnlyRepels ? Math.Min(Count, Distant) : 0;
        for (var tried = 0; tried < distant; tried++)
        {
            Reach(_communities.Slots[Count <= Distant ? tried : search.Space.Rng.Next(Count)]);
        }

        search.Space.Work += 2 * distant;
        return _near;
    }

    /// <summary>
    /// Lists the other communities in which the block would be connected, and returns whether there is any.
    /// </summary>
    private bool FindTouched(int block, bool mayFound)
    {
        var (labels, last) = (Labels, Labels[block]);
        var neighbors = Rules.Adjacency!.ColumnsOf(block);
        _touched.Clear();
        foreach (var other in neighbors)
        {
            if (labels[other] != labels[block] && labels[other] != last)
            {
                _touched.Add(last = labels[other]);
            }
        }

        if (mayFound)
        {
            _touched.Add(_communities.Unused);
        }

        search.Space.Work += 1 + (neighbors.Length / 2) + (10 * _touched.Count);
        return _touched.Count > 0;
    }

    private int Reach(int community)
    {
        if (!_isNear[community])
        {
            _isNear[community] = true;
            _near.Add(community);
        }

        return community;
    }
}
