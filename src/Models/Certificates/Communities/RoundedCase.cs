using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Communities;

/// <summary>A case with its weights rounded up to sixteen bits, and a price for each block.</summary>
internal sealed class RoundedCase
{
    public const int MostBlocks = 128;

    /// <summary>The most that a block's positive weights add up to.</summary>
    public const int MostAttraction = (1 << 14) - 1;

    /// <summary>There are fewer pairs, so forgiving each this share of a unit forgives less than one in all.</summary>
    private const int Forgiven = 8192;

    /// <param name="current">The case.</param>
    /// <param name="unit">What a rounded weight of 1 is in the problem's whole numbers.</param>
    /// <param name="prices">For each block, in units.</param>
    public RoundedCase(ExactCase current, Rational unit, long[] prices)
    {
        var count = prices.Length;
        (Case, Prices) = (current, prices);
        (Weights, IsApart, Attraction) = (new short[count * count], new bool[count, count], new int[count]);
        LimitsSize = current.Limits.MaxSize < Enumerable.Range(0, count).Sum(current.Problem.Size);
        for (var a = 0; a < count; a++)
        {
            foreach (var b in Enumerable.Range(0, count).Where(b => b != a))
            {
                IsApart[a, b] = current.IsApart(a, b);
                var weight = IsApart[a, b] ? short.MinValue : RoundUp(current.Problem.Weight(a, b), unit);
                var attraction = Attraction[a] + Whole.PositivePart(weight);
                FalseCertificateException.ThrowUnless(attraction <= MostAttraction, "the prices' unit is too small");
                Attraction[a] = (int)attraction;
                Weights[(a * count) + b] = (short)BigInteger.Max(weight, short.MinValue);
            }
        }
    }

    public ExactCase Case { get; }

    public long[] Prices { get; }

    /// <summary>A row for each block, with 0 for itself.</summary>
    public short[] Weights { get; }

    public bool[,] IsApart { get; }

    /// <summary>Each block's positive weights.</summary>
    public int[] Attraction { get; }

    public bool LimitsSize { get; }

    /// <summary>⌈weight / unit − 1 / <see cref="Forgiven"/>⌉.</summary>
    private static BigInteger RoundUp(BigInteger weight, Rational unit) =>
        -Whole.Floor(unit.Top - (weight * unit.Bottom * Forgiven), unit.Top * Forgiven);
}
