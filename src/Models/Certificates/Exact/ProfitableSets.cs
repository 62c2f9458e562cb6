using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Qmax.Models.Certificates.Exact;

/// <summary>Lists every admissible set of blocks whose rounded weight exceeds its prices.</summary>
/// <remarks>
/// Each block in turn grows into sets, with the blocks before it as candidates. No set T of those has a profit above
/// the greatest so far, M. So profit(S ∪ T) ≤ profit(S) + M + Σ max(0, g_j) over the candidates j, whose gain g_j is
/// their weight to S. A gain cannot overflow upwards, and where it saturates downwards it is overstated.
/// </remarks>
internal sealed class ProfitableSets
{
    public const int MostBlocks = 128;

    private const int MostAttraction = (1 << 14) - 1;

    /// <summary>There are fewer pairs, so forgiving each this share of a unit forgives less than one in all.</summary>
    private const int Forgiven = 8192;

    private const int Lanes = 16;

    private readonly ExactCase _case;
    private readonly long[] _prices;
    private readonly CancellationToken _cancellation;
    private readonly short[,] _weights;
    private readonly bool[,] _isApart;
    private readonly bool _limitsSize;

    // From here on, blocks are numbered in the order of the search. Each row has MostBlocks numbers.
    private readonly Turn[] _turns = new Turn[MostBlocks];
    private readonly short[] _rows = new short[MostBlocks * MostBlocks];
    private readonly short[] _gainsByDepth = new short[(MostBlocks + 1) * MostBlocks];
    private readonly short[] _preferences = new short[MostBlocks];
    private readonly List<ProfitableSet> _found = [];
    private int _width;
    private long _bestBefore;
    private long _best;

    /// <param name="current">The case.</param>
    /// <param name="unit">What a rounded weight of 1 is in the problem's whole numbers.</param>
    /// <param name="prices">For each block, in units.</param>
    /// <param name="cancellation">Abandons a search.</param>
    public ProfitableSets(ExactCase current, Rational unit, long[] prices, CancellationToken cancellation)
    {
        (_case, _prices, _cancellation) = (current, prices, cancellation);
        var count = prices.Length;
        (_weights, _isApart) = (new short[count, count], new bool[count, count]);
        _limitsSize = current.Limits.MaxSize < Enumerable.Range(0, count).Sum(current.Problem.Size);
        for (var a = 0; a < count; a++)
        {
            BigInteger attraction = 0;
            for (var b = 0; b < count; b++)
            {
                _isApart[a, b] = a == b || current.IsApart(a, b);
                var weight = _isApart[a, b] ? short.MinValue : RoundUp(current.Problem.Weight(a, b), unit);
                attraction += Whole.PositivePart(weight);
                FalseCertificateException.ThrowUnless(attraction <= MostAttraction, "the prices' unit is too small");
                _weights[a, b] = (short)BigInteger.Max(weight, short.MinValue);
            }
        }
    }

    /// <summary>The sets among these blocks, by descending rate, once each price is lower by the cut.</summary>
    public ProfitableSet[] List(UInt128 blocks, long cut)
    {
        int[] order = [.. ProfitableSet.Members(blocks).OrderBy(block => _prices[block])];
        for (var a = 0; a < order.Length; a++)
        {
            UInt128 partners = 0;
            for (var b = 0; b < order.Length; b++)
            {
                _rows[(a * MostBlocks) + b] = _weights[order[a], order[b]];
                partners |= _isApart[order[a], order[b]] ? 0 : UInt128.One << b;
            }

            var price = _prices[order[a]] - cut;
            _turns[a] = new Turn(order[a], UInt128.One << a, partners, price, _case.Problem.Size(order[a]));
            var preference = _limitsSize ? 0 : Math.Clamp(price / 2, 0, MostAttraction);
            _preferences[a] = (short)((preference & -MostBlocks) + a);
        }

        _found.Clear();
        _best = 0;
        for (var first = 0; first < order.Length; first++)
        {
            (_bestBefore, _width) = (_best, (first + Lanes - 1) / Lanes * Lanes);
            _gainsByDepth.AsSpan(0, first).Clear();
            _gainsByDepth.AsSpan(first.._width).Fill(short.MinValue);
            var turn = _turns[first];
            Grow(0, first, turn.Bit, (turn.Bit - 1) & turn.Partners, -turn.Price, _case.Limits.MaxSize - turn.Size);
        }

        return [.. _found.OrderByDescending(set => set.Rate)];
    }

    /// <summary>⌈weight / unit − 1 / <see cref="Forgiven"/>⌉.</summary>
    private static BigInteger RoundUp(BigInteger weight, Rational unit) =>
        -Whole.Floor(unit.Top - (weight * unit.Bottom * Forgiven), unit.Top * Forgiven);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static ref Vector256<short> At(short[] numbers, int index) =>
        ref Unsafe.As<short, Vector256<short>>(ref Unsafe.Add(ref MemoryMarshal.GetArrayDataReference(numbers), index));

    /// <summary>Visits a set, and what it can become with the candidates.</summary>
    /// <param name="above">Where the gains towards the set without its last block begin.</param>
    /// <param name="last">The block that was added last.</param>
    /// <param name="members">The set.</param>
    /// <param name="candidates">The blocks that may still join it.</param>
    /// <param name="profit">At least its profit.</param>
    /// <param name="room">The nodes that it may still take.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Grow(int above, int last, UInt128 members, UInt128 candidates, long profit, int room)
    {
        if (profit > 0 && room >= 0)
        {
            Record(members, _case.Limits.MaxSize - room);
        }

        var here = above + MostBlocks;
        var slack = profit + _bestBefore + AddRow(above, last * MostBlocks, here);
        while (slack > 0 && candidates != 0 && room > 0)
        {
            _cancellation.ThrowIfCancellationRequested();
            var key = GreatestKey(here);
            if (_limitsSize && profit + _bestBefore + ((long)room * Math.Max(0, key | (MostBlocks - 1))) <= 0)
            {
                return;
            }

            // Any candidate would do.
            var next = key & (MostBlocks - 1);
            next = key >= 0 && (candidates & _turns[next].Bit) != 0 ? next : (int)UInt128.TrailingZeroCount(candidates);
            ref readonly var turn = ref _turns[next];
            var gain = _gainsByDepth[here + next];
            candidates &= ~turn.Bit;
            var joined = profit + gain - turn.Price;
            Grow(here, next, members | turn.Bit, candidates & turn.Partners, joined, room - turn.Size);
            _gainsByDepth[here + next] = short.MinValue;
            slack -= Math.Max(0, (int)gain);
        }
    }

    /// <summary>Makes the gains of a larger set, and returns the sum of the positive ones.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int AddRow(int above, int row, int here)
    {
        var (all, rows, sum) = (_gainsByDepth, _rows, Vector256<int>.Zero);
        for (int at = 0, width = _width; at < width; at += Lanes)
        {
            var gains = At(all, here + at) = Vector256.AddSaturate(At(all, above + at), At(rows, row + at));
            var twos = Vector256.Max(gains, Vector256<short>.Zero).AsInt32();
            sum += (twos & Vector256.Create(0xFFFF)) + (twos >> 16);
        }

        return Vector256.Sum(sum);
    }

    /// <summary>A key is a gain plus a preference, with the block's number in place of its low bits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private int GreatestKey(int here)
    {
        var (all, preferences, keys) = (_gainsByDepth, _preferences, Vector256.Create(short.MinValue));
        for (int at = 0, width = _width; at < width; at += Lanes)
        {
            var coarse = At(all, here + at) & Vector256.Create((short)-MostBlocks);
            keys = Vector256.Max(keys, coarse + At(preferences, at));
        }

        var few = Vector128.Max(keys.GetLower(), keys.GetUpper());
        few = Vector128.Max(few, Vector128.Shuffle(few.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        few = Vector128.Max(few, (few.AsInt64() >> 32).AsInt16());
        return Vector128.Max(few, (few.AsInt32() >> 16).AsInt16()).ToScalar();
    }

    /// <summary>The profit is added up anew, since a saturated gain overstates it.</summary>
    private void Record(UInt128 members, int size)
    {
        var (list, blocks, profit) = (ProfitableSet.Members(members), UInt128.Zero, 0L);
        for (var at = 0; at < list.Length; at++)
        {
            blocks |= UInt128.One << _turns[list[at]].Block;
            profit -= _turns[list[at]].Price;
            for (var other = 0; other < at; other++)
            {
                profit += _rows[(list[at] * MostBlocks) + list[other]];
            }
        }

        _best = Math.Max(_best, profit);
        if (profit > 0 && size >= _case.Limits.MinSize)
        {
            _found.Add(ProfitableSet.Of(blocks, profit));
        }
    }

    /// <summary>A block in its place in the search. Its partners are those that it is not apart from.</summary>
    private readonly record struct Turn(int Block, UInt128 Bit, UInt128 Partners, long Price, int Size);
}
