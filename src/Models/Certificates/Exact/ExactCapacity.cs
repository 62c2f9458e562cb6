using System.Numerics;

namespace Qmax.Models.Certificates.Exact;

/// <summary>The rules on weights in whole numbers: each community's loads add up to between the two limits.</summary>
/// <param name="Loads">Each node's weight, divided by the greatest number of which all are whole multiples.</param>
/// <param name="Least">From 0 to one more than the total.</param>
/// <param name="Most">From 0 to the total.</param>
internal sealed record ExactCapacity(long[] Loads, long Least, long Most)
{
    private const long MostTotal = 1L << 49;

    /// <summary>Whether these are limits on sizes.</summary>
    public bool IsUniform => !Loads.AsSpan().ContainsAnyExcept(1);

    /// <summary>Null if no rule limits the weights.</summary>
    /// <exception cref="FalseCertificateException">The loads add up to 0, or to more than 2⁴⁹.</exception>
    public static ExactCapacity? Of(PartitionConstraints rules, int nodeCount)
    {
        if (rules is { MinWeight: null, MaxWeight: null, Balance: null })
        {
            return null;
        }

        Rational[] weights = [.. (rules.NodeWeights ?? Enumerable.Repeat(1.0, nodeCount)).Select(Rational.Of)];

        // Each denominator is a power of ten, so the largest is a multiple of all.
        var scale = weights.Max(weight => weight.Bottom);
        var scaled = Array.ConvertAll(weights, weight => weight.Top * (scale / weight.Bottom));
        var unit = scaled.Aggregate(BigInteger.GreatestCommonDivisor);
        var sum = scaled.Aggregate(BigInteger.Add);
        FalseCertificateException.ThrowUnless(
            sum > 0 && sum <= unit * MostTotal, "the node weights add up to 0, or have too many digits");

        var total = sum / unit;
        var (least, most) = (BigInteger.Zero, total);
        if (rules.MinWeight is { } lightest)
        {
            AtLeast(Rational.Of(lightest) * new Rational(scale, unit));
        }

        if (rules.MaxWeight is { } heaviest)
        {
            AtMost(Rational.Of(heaviest) * new Rational(scale, unit));
        }

        if (rules is { Balance: { } share, MaxCommunities: { } count })
        {
            AtLeast((new Rational(1, 1) + Rational.Of(-share)) * new Rational(total, count));
            AtMost((new Rational(1, 1) + Rational.Of(share)) * new Rational(total, count));
        }

        return new(Array.ConvertAll(scaled, weight => (long)(weight / unit)), (long)least, (long)most);

        void AtLeast(Rational limit) =>
            least = BigInteger.Clamp((limit.Top + limit.Bottom - 1) / limit.Bottom, least, total + 1);

        void AtMost(Rational limit) => most = BigInteger.Min(most, limit.Top / limit.Bottom);
    }

    /// <summary>Adds up the loads of equal label, of which there are so many.</summary>
    public ExactCapacity Join(int[] labels, int count)
    {
        var sums = new long[count];
        for (var at = 0; at < labels.Length; at++)
        {
            sums[labels[at]] += Loads[at];
        }

        return this with { Loads = sums };
    }

    public bool Allows(int[] labels) => labels.Index()
        .AggregateBy(node => node.Item, 0L, (sum, node) => sum + Loads[node.Index])
        .All(community => community.Value >= Least && community.Value <= Most);
}
