namespace Qmax.Solvers.Bounds.Communities;

/// <summary>
/// A small problem with each pair's weight rounded up to whole units, so that sixteen fit in a vector. A partition
/// whose rounded weight is below a level is worth less than <see cref="ValueAt"/> that level.
/// </summary>
internal sealed class RoundedWeights
{
    /// <summary>The most that a node's positive weights add up to.</summary>
    public const int MostAttraction = BranchPreferences.MostAttraction;

    /// <summary>The weight of a pair that is apart. No attraction makes up for it.</summary>
    public const short Forbidden = short.MinValue;

    /// <summary>Rounding error must not lift a whole number. All pairs together lose less than half a unit.</summary>
    private const double Forgiven = 1.0 / (1 << 14);

    /// <summary>A certificate holds no greater level.</summary>
    private const int MostLevel = 1 << 24;

    private readonly Subproblem _problem;
    private readonly short[] _weights;

    /// <param name="problem">At most <see cref="NodeSets.MostNodes"/> nodes.</param>
    /// <param name="unit">From <see cref="FinestUnit"/>.</param>
    public RoundedWeights(Subproblem problem, double unit)
    {
        (_problem, Unit) = (problem, unit);
        HasMaxSize = MaxSize < problem.NodeOf.Length;
        _weights = new short[Count * Count];
        Partners = new UInt128[Count];
        for (var a = 0; a < Count; a++)
        {
            for (var b = 0; b < a; b++)
            {
                var isApart = problem.IsApart(a, b);
                var rounded = isApart ? Forbidden : Math.Ceiling((problem.Weights[a, b] / unit) - Forgiven);
                _weights[(a * Count) + b] = _weights[(b * Count) + a] = (short)Math.Max(rounded, Forbidden);
                Partners[a] |= isApart ? 0 : NodeSets.Of(b);
                Partners[b] |= isApart ? 0 : NodeSets.Of(a);
            }
        }

        Headroom = [.. _weights.Chunk(Count).Select(row => MostAttraction - row.Sum(each => Math.Max(0, (int)each)))];
    }

    /// <summary>In the problem's raw values.</summary>
    public double Unit { get; }

    public int Count => _problem.NodeCount;

    public UInt128 All => NodeSets.Below(Count);

    /// <summary>For each node, the others that it is not apart from.</summary>
    public UInt128[] Partners { get; }

    /// <summary>By so much each node's positive weights fall short of <see cref="MostAttraction"/>.</summary>
    public int[] Headroom { get; }

    public int[] Sizes => _problem.Sizes;

    public int MinSize => _problem.Limits.MinSize;

    public int MaxSize => Math.Min(_problem.Limits.MaxSize, _problem.NodeOf.Length);

    public bool HasMaxSize { get; }

    /// <summary>The finest unit that fits. If it can, it divides the objective's step and rounds nothing.</summary>
    public static double FinestUnit(Subproblem problem, double step)
    {
        var nodes = Enumerable.Range(0, problem.NodeCount);
        var attraction = nodes.Max(a =>
            nodes.Where(b => b != a && !problem.IsApart(a, b)).Sum(b => Math.Max(0, problem.Weights[a, b])));
        var finest = Math.Max(attraction, problem.Unit) / (MostAttraction - NodeSets.MostNodes);
        return step > finest ? step / Math.Floor(step / finest) : finest;
    }

    /// <summary>The node's weights, with 0 for itself.</summary>
    public ReadOnlySpan<short> Row(int node) => _weights.AsSpan(node * Count, Count);

    /// <summary>Under a maximum size no node is preferred, so that the greatest key bounds every gain.</summary>
    public BranchPreferences NewPreferences() => new(_weights, isGainAlone: HasMaxSize);

    public long WeightOf(ReadOnlySpan<int> nodes)
    {
        var weight = 0L;
        for (var at = 1; at < nodes.Length; at++)
        {
            var row = Row(nodes[at]);
            foreach (var other in nodes[..at])
            {
                weight += row[other];
            }
        }

        return weight;
    }

    /// <summary>Whether the rules allow this community.</summary>
    public bool Admits(UInt128 members)
    {
        var (size, allowed) = (0, All);
        for (var rest = members; rest != 0; rest &= rest - 1)
        {
            size += Sizes[rest.First()];
            allowed &= Partners[rest.First()] | NodeSets.Of(rest.First());
        }

        return size >= Math.Max(1, MinSize) && size <= MaxSize && (members & ~allowed) == 0;
    }

    public double ValueAt(long level) =>
        _problem.ValueAlone + (level * Unit) + (RoundingError.Relative * Math.Abs(level * Unit));

    /// <summary>The highest level that is worth less than the value.</summary>
    public long LevelBelow(double value)
    {
        var level = (long)Math.Clamp(Math.Floor((value - _problem.ValueAlone) / Unit), -MostLevel, MostLevel);
        return ValueAt(level) < value ? level : Math.Max(level - 1, -MostLevel);
    }
}
