namespace Qmax.Solvers.Bounds.Routing;

/// <summary>The null weight between each two open groups, and how much of it the flow has used.</summary>
internal sealed class Demands
{
    private readonly int _rank;
    private readonly int _count;
    private readonly double[] _field;
    private readonly double[] _mass;
    private readonly float[] _usage;

    public Demands(PairWeights weights, Network network, double unit)
    {
        (_rank, _count) = (weights.Rank, network.OpenCount);
        (_field, _mass, _usage) = (new double[_count * _rank], new double[_count * _rank], Buffers.Uninitialized<float>(_count * _count));
        for (var node = 0; node < network.GroupStarts[_count]; node++)
        {
            for (var term = 0; term < _rank; term++)
            {
                _field[(network.GroupOf[node] * _rank) + term] += weights.Field[(network.Original[node] * _rank) + term] / unit;
                _mass[(network.GroupOf[node] * _rank) + term] += weights.Mass[(network.Original[node] * _rank) + term];
            }
        }
    }

    /// <summary>
    /// Starts a group's row, and returns the work. Flow uses the same share of all node pairs between two groups, so their parts
    /// inherit it. A pair without null weight counts as full for good.
    /// </summary>
    /// <param name="group">The row.</param>
    /// <param name="parents">The coarser group of each group.</param>
    /// <param name="outer">The usage between this group's parent and the other open ones.</param>
    /// <param name="inner">The usage within this group's parent.</param>
    public long Start(int group, int[] parents, ReadOnlySpan<float> outer, double inner)
    {
        var row = _usage.AsSpan(group * _count, _count);
        for (var other = 0; other < row.Length; other++)
        {
            row[other] = other == group || !(Capacity(group, other) > 0) ? float.PositiveInfinity
                : parents[other] == parents[group] ? RoundUp(inner)
                : parents[other] < outer.Length ? outer[parents[other]] : 0;
        }

        return 4L * _count;
    }

    public double Capacity(int a, int b)
    {
        var sum = 0.0;
        for (var term = 0; term < _rank; term++)
        {
            sum += _field[(a * _rank) + term] * _mass[(b * _rank) + term];
        }

        return sum;
    }

    /// <summary>Load / capacity between a group and each other.</summary>
    public ReadOnlySpan<float> Usage(int group) => group < _count ? _usage.AsSpan(group * _count, _count) : [];

    public void Add(int a, int b, double usage) =>
        _usage[(b * _count) + a] = _usage[(a * _count) + b] = RoundUp(_usage[(a * _count) + b] + usage);

    /// <summary>Enters the pairs of a group with those before it, and returns the work.</summary>
    public long Report(int group, Ledger ledger)
    {
        var usage = Usage(group);
        for (var other = 0; other < group; other++)
        {
            if (usage[other] is > 0 and < float.PositiveInfinity)
            {
                ledger.Enter(usage[other], Capacity(group, other));
            }
        }

        return 3L * group;
    }

    /// <summary>So that single precision never hides a load.</summary>
    private static float RoundUp(double usage) => usage > 0 ? MathF.BitIncrement((float)usage) : 0;
}
