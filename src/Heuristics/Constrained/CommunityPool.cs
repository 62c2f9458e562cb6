using System.Runtime.InteropServices;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Communities that obey the rules by themselves, and a search for the best partition among them. Under tight limits a
/// walk often has one such community and hardly ever all at once, so the pool reaches partitions that it never visits.
/// </summary>
internal sealed class CommunityPool
{
    /// <summary>A community is a bit for each block.</summary>
    public const int MostBlocks = 128;

    /// <summary>Prices are fitted at these temperatures, in units of a typical link, for so many rounds each.</summary>
    private static readonly double[] Temperatures = [1, 0.5, 0.25, 0.125];
    private const int Rounds = 8;

    /// <summary>The search first tries so many of the most promising communities, and then twice as many.</summary>
    private const int FirstTried = 256;

    private readonly Blocks _blocks;
    private readonly double _unit;
    private readonly double[][] _pairs;
    private readonly HashSet<UInt128> _seen = [];
    private readonly List<Column> _columns = [];
    private readonly List<UInt128> _chosen = [];
    private UInt128[]? _best;

    /// <summary>The least loss so far, which is what a partition's value lacks of the sum of all prices.</summary>
    private double _leastLoss;
    private long _workLimit;

    public CommunityPool(Blocks blocks, double unit)
    {
        (_blocks, _unit) = (blocks, unit);
        _pairs = [.. Enumerable.Range(0, blocks.Count).Select(_ => new double[blocks.Count])];
        foreach (var (block, row) in _pairs.Index())
        {
            blocks.Weights.FillRow(block, row);
        }
    }

    /// <summary>In <see cref="WorkUnits"/>.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// Takes in a community that is within its limits and connected as it must be, unless it breaks a pair.
    /// </summary>
    public void Add(UInt128 set)
    {
        Work += 40;
        if (!_seen.Add(set))
        {
            return;
        }

        var members = Members(set, stackalloc int[MostBlocks]);
        var (value, anchors, isAllowed) = (0.0, 0, true);
        for (var at = 0; at < members.Length; at++)
        {
            var block = members[at];
            anchors += _blocks.Anchors[block];
            isAllowed &= Mask(_blocks.Apart, block, set) == 0 && Mask(_blocks.Ties, block, ~set) == 0;
            foreach (var earlier in members[..at])
            {
                value += _pairs[block][earlier];
            }
        }

        Work += members.Length * (members.Length + 10);
        if (isAllowed && anchors < 2)
        {
            _columns.Add(new Column(set, value));
        }
    }

    /// <summary>
    /// Labels of the best partition that so much work finds, if its raw value above singletons exceeds the bar; else
    /// null.
    /// </summary>
    public int[]? Cover(double bar, long work)
    {
        var all = UInt128.MaxValue >> (MostBlocks - _blocks.Count);
        if (_columns.Aggregate(UInt128.Zero, (covered, column) => covered | column.Set) != all)
        {
            return null;
        }

        var (columns, prices) = Price();
        (_best, _leastLoss, _workLimit) = (null, prices - bar, Work + work);
        for (var tried = FirstTried / 2; tried < Math.Max(columns.Length, FirstTried) && Work < _workLimit;)
        {
            tried *= 2;
            Extend(all, columns.AsSpan(0, Math.Min(tried, columns.Length)), 0);
        }

        return _best is { } best
            ? [.. Enumerable.Range(0, _blocks.Count).Select(block => Array.FindIndex(best, set => Holds(set, block)))]
            : null;
    }

    private static bool Holds(UInt128 set, int block) => ((set >> block) & 1) != 0;

    private static Span<int> Members(UInt128 set, Span<int> room)
    {
        var count = 0;
        for (; set != 0; set &= set - 1)
        {
            room[count++] = (int)UInt128.TrailingZeroCount(set);
        }

        return room[..count];
    }

    /// <summary>The blocks of a set that stand in a block's row.</summary>
    private static UInt128 Mask(SparseMatrix? pairs, int block, UInt128 set)
    {
        var row = UInt128.Zero;
        foreach (var other in pairs is null ? [] : pairs.ColumnsOf(block))
        {
            row |= UInt128.One << other;
        }

        return row & set;
    }

    /// <summary>
    /// Gives each block a price π, so that the shares exp((value − π(C)) / T) of the communities C that hold it add up
    /// to 1. As T falls, these approach the duals of the set-partitioning programme. Returns the communities with their
    /// losses π(C) − value, least first, and the sum of the prices.
    /// </summary>
    private (Column[] Columns, double Prices) Price()
    {
        Span<int> room = stackalloc int[MostBlocks];
        List<int>[] holders = [.. Enumerable.Range(0, _blocks.Count).Select(_ => new List<int>())];
        var prices = new double[_blocks.Count];
        Array.Fill(prices, double.NegativeInfinity);
        foreach (var (at, column) in _columns.Index())
        {
            var members = Members(column.Set, room);
            foreach (var block in members)
            {
                holders[block].Add(at);
                prices[block] = Math.Max(prices[block], column.Amount / members.Length);
            }
        }

        foreach (var temperature in Temperatures.Select(share => share * _unit))
        {
            // The limit keeps a share from vanishing, after which no price could bring it back.
            var shares = Array.ConvertAll(Losses(), loss => Math.Exp(-Math.Min(loss / temperature, 200)));
            for (var step = 0; step < Rounds * prices.Length; step++)
            {
                var held = CollectionsMarshal.AsSpan(holders[step % prices.Length]);
                var sum = 0.0;
                foreach (var at in held)
                {
                    sum += shares[at];
                }

                prices[step % prices.Length] += temperature * Math.Log(sum);
                var factor = 1 / sum;
                foreach (var at in held)
                {
                    shares[at] *= factor;
                }

                Work += 3 * held.Length;
            }
        }

        Column[] columns = [.. _columns.Zip(Losses(), (column, loss) => column with { Amount = loss })];
        return ([.. columns.OrderBy(column => column.Amount)], prices.Sum());

        double[] Losses()
        {
            double[] losses = [.. _columns.Select(column => -column.Amount)];
            foreach (var (block, held) in holders.Index())
            {
                held.ForEach(at => losses[at] += prices[block]);
            }

            return losses;
        }
    }

    /// <summary>
    /// Branches on the block that the fewest communities hold. Those given lie within the blocks left.
    /// </summary>
    private void Extend(UInt128 left, ReadOnlySpan<Column> columns, double loss)
    {
        if (left == 0 && _chosen.Count >= _blocks.MinCommunities)
        {
            (_best, _leastLoss) = ([.. _chosen], loss - (1e-9 * _unit));
        }

        if (columns.IsEmpty || _chosen.Count == _blocks.MaxCommunities)
        {
            return;
        }

        var block = Scarcest(left, columns);
        var least = Math.Max(0, columns[0].Amount);
        var later = least * Math.Max(0, _blocks.MinCommunities - _chosen.Count - 1);
        List<Column> rest = [];
        foreach (var column in columns)
        {
            var spent = loss + column.Amount;
            if (spent + later >= _leastLoss || Work >= _workLimit)
            {
                return;
            }

            if (Holds(column.Set, block))
            {
                rest.Clear();
                var room = _leastLoss - spent - Math.Max(0, later - least);
                for (var at = 0; at < columns.Length && columns[at].Amount < room; at++, Work += 2)
                {
                    if ((columns[at].Set & column.Set) == 0)
                    {
                        rest.Add(columns[at]);
                    }
                }

                _chosen.Add(column.Set);
                Extend(left & ~column.Set, CollectionsMarshal.AsSpan(rest), spent);
                _chosen.RemoveAt(_chosen.Count - 1);
            }
        }
    }

    private int Scarcest(UInt128 left, ReadOnlySpan<Column> columns)
    {
        Span<int> room = stackalloc int[MostBlocks];
        Span<int> counts = stackalloc int[MostBlocks];
        foreach (var column in columns)
        {
            foreach (var block in Members(column.Set, room))
            {
                counts[block]++;
            }
        }

        Work += 200 + (40L * columns.Length);
        var scarcest = -1;
        foreach (var block in Members(left, room))
        {
            scarcest = scarcest < 0 || counts[block] < counts[scarcest] ? block : scarcest;
        }

        return scarcest;
    }

    /// <summary>A community with its value, or once priced with its loss.</summary>
    private readonly record struct Column(UInt128 Set, double Amount);
}
