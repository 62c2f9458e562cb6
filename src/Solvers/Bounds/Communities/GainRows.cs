using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace Qmax.Solvers.Bounds.Communities;

/// <summary>The two loops in which exact pricing spends its time. A row holds a number for each node.</summary>
internal static unsafe class GainRows
{
    /// <summary>A width is a positive multiple of this, which is two vectors.</summary>
    public const int Lanes = 2 * Half;

    private const int Half = 16;

    /// <summary>A key is a gain without its low bits, plus a preference, which has the node's number there.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int GreatestKey(short* gains, short* preferences, nint width)
    {
        var (keys, high) = (Vector256.Create(short.MinValue), Vector256.Create((short)-NodeSets.MostNodes));
        do
        {
            width -= Lanes;
            keys = Vector256.Max(keys, (high & Vector256.Load(gains + width)) + Vector256.Load(preferences + width));
            keys = Vector256.Max(
                keys, (high & Vector256.Load(gains + width + Half)) + Vector256.Load(preferences + width + Half));
        }
        while (width != 0);

        var few = Vector128.Max(keys.GetLower(), keys.GetUpper());
        few = Vector128.Max(few, Vector128.Shuffle(few.AsInt32(), Vector128.Create(2, 3, 0, 1)).AsInt16());
        few = Vector128.Max(few, (few.AsUInt64() >> 32).AsInt16());
        return Vector128.Max(few, (few.AsUInt32() >> 16).AsInt16()).ToScalar();
    }

    /// <summary>Returns the sum of the positive gains. A gain that saturates is overstated, which is safe.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static int AddRow(short* gains, short* row, short* result, nint width)
    {
        var (sum, zero) = (Vector256<int>.Zero, Vector256<short>.Zero);
        do
        {
            width -= Lanes;
            var lower = Vector256.AddSaturate(Vector256.Load(gains + width), Vector256.Load(row + width));
            var upper = Vector256.AddSaturate(Vector256.Load(gains + width + Half), Vector256.Load(row + width + Half));
            lower.Store(result + width);
            upper.Store(result + width + Half);

            // Two gains fit in sixteen bits, since neither exceeds the most attraction.
            var positive = Vector256.Max(lower, zero) + Vector256.Max(upper, zero);
            sum += Avx2.IsSupported
                ? Avx2.MultiplyAddAdjacent(positive, Vector256<short>.One)
                : Vector256.WidenLower(positive) + Vector256.WidenUpper(positive);
        }
        while (width != 0);

        return Vector256.Sum(sum);
    }
}
