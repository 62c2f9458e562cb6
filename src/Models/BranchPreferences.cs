using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace Qmax.Models;

/// <summary>
/// A search for profitable sets branches on the candidate with the greatest gain plus preference. The checker is sound
/// whatever the preferences are, so it shares this guess with the solver.
/// </summary>
/// <remarks>
/// A branch should close soon both with the node and without it. So a node is preferred for a high price, and, near the
/// leaves, for repelling the candidates that are likely to keep a positive gain. The constants minimise the sampled
/// size of the tree on random weights, where the second part halves it.
/// </remarks>
internal sealed class BranchPreferences
{
    /// <summary>The length of each row. The low bits of a preference hold its node's number.</summary>
    public const int MostNodes = 128;

    /// <summary>The most that a node's positive weights add up to, and the most that it is preferred.</summary>
    public const int MostAttraction = (1 << 14) - 1;

    /// <summary>A branch with less slack, in typical weights, ends too soon to repay new preferences.</summary>
    private const int RepayingSlack = 14;

    private readonly short[] _numbers = [.. Enumerable.Range(0, MostNodes).Select(node => (short)node)];
    private readonly short[] _byPrice = new short[MostNodes];
    private readonly bool _isGainAlone;
    private readonly short _unlikelyGain;

    /// <param name="weights">All of the problem's.</param>
    /// <param name="isGainAlone">If so, a preference is only the node's number.</param>
    public BranchPreferences(short[] weights, bool isGainAlone)
    {
        var typical = Math.Max(MeanSize(weight => weight > 0), MeanSize(weight => weight < 0));
        (_isGainAlone, _unlikelyGain) = (isGainAlone, (short)Math.Max(-1.5 * typical, -MostAttraction));
        RenewedFrom = isGainAlone ? long.MaxValue : (long)(RepayingSlack * typical);

        double MeanSize(Func<short, bool> counts) =>
            Math.Abs(weights.Where(counts).DefaultIfEmpty().Average(weight => weight));
    }

    /// <summary>A branch with this much slack gets preferences of its own. Others keep those of their parent.</summary>
    public long RenewedFrom { get; }

    public void SetPrice(int node, long price) => _byPrice[node] =
        (short)(_isGainAlone ? 0 : Math.Clamp((MostAttraction / 3) + (price * 5 / 8), 0, MostAttraction));

    /// <summary>
    /// Writes the preferences of one branch. The solver relies on their range, from 0 to <see cref="MostAttraction"/>,
    /// and on the node's number in their low bits.
    /// </summary>
    /// <param name="preferences">A row.</param>
    /// <param name="rows">The weights, with a row for each node.</param>
    /// <param name="gains">In whole vectors, and far below 0 for a node that is no candidate.</param>
    /// <param name="deficit">The branch closes once its positive gains add up to no more.</param>
    /// <param name="slack">By so much they exceed that now.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Write(
        Span<short> preferences, ReadOnlySpan<short> rows, ReadOnlySpan<short> gains, long deficit, long slack)
    {
        var nearness = _isGainAlone || deficit <= 0 ? 0 : (double)deficit / (deficit + slack);
        var thirtySeconds = (short)(21 * nearness * nearness);
        AddLikelyRows(Quarters(preferences), rows, thirtySeconds > 0 ? gains : []);
        for (var at = 0; at < gains.Length; at += Vector256<short>.Count)
        {
            var attraction = (Vector256.Create<short>(preferences[at..]) >> 5) * thirtySeconds;
            var wanted = Vector256.Max(Vector256.SubtractSaturate(Vector256.Create(_byPrice, at), attraction), default);
            wanted = Vector256.Min(wanted, Vector256.Create((short)MostAttraction));
            var high = wanted & Vector256.Create((short)-MostNodes);
            (high | Vector256.Create(_numbers, at)).CopyTo(preferences[at..]);
        }

        static Span<Vector512<short>> Quarters(Span<short> row) => MemoryMarshal.Cast<short, Vector512<short>>(row);
    }

    /// <summary>The sum stays in registers, a quarter of a row in each.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddLikelyRows(Span<Vector512<short>> sum, ReadOnlySpan<short> rows, ReadOnlySpan<short> gains)
    {
        Vector512<short> first = default, second = default, third = default, fourth = default;
        var quarters = MemoryMarshal.Cast<short, Vector512<short>>(rows);
        for (var at = 0; at < gains.Length; at += Vector256<short>.Count)
        {
            var isLikely = Vector256.GreaterThan(Vector256.Create(gains[at..]), Vector256.Create(_unlikelyGain));
            for (var likely = isLikely.ExtractMostSignificantBits(); likely != 0; likely &= likely - 1)
            {
                var row = quarters.Slice(4 * (at + BitOperations.TrailingZeroCount(likely)), 4);
                first = Vector512.AddSaturate(first, row[0]);
                second = Vector512.AddSaturate(second, row[1]);
                third = Vector512.AddSaturate(third, row[2]);
                fourth = Vector512.AddSaturate(fourth, row[3]);
            }
        }

        (sum[0], sum[1], sum[2], sum[3]) = (first, second, third, fourth);
    }
}
