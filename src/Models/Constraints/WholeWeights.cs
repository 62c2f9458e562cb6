using System.Globalization;
using System.Numerics;

namespace Qmax.Models.Constraints;

/// <summary>
/// Node weights as whole multiples of one unit, so that every method and the checker add them up without error, and
/// agree on a community that weighs exactly its limit.
/// </summary>
internal sealed class WholeWeights
{
    /// <summary>2⁴⁹. Up to here a double holds every sum, and every weight has at most 15 digits.</summary>
    public const long MostTotal = 1L << 49;

    /// <summary>Rounding errors mostly cancel. Room for all of them in a large graph would blur the limits.</summary>
    private const int MostRounded = 128;

    /// <summary>The unit is digits · 10^exponent.</summary>
    private readonly long _digits;
    private readonly int _exponent;

    private WholeWeights(long[] values, long digits, int exponent) =>
        (Values, Total, _digits, _exponent) = (values, values.Sum(), digits, exponent);

    /// <summary>They have no common divisor.</summary>
    public long[] Values { get; }

    public long Total { get; }

    /// <summary>
    /// In the user's terms, how far a limit gives way so that rounding the weights puts no community beyond it.
    /// </summary>
    public double Slack { get; private set; }

    public static WholeWeights Ones(int nodeCount) => new([.. Enumerable.Repeat(1L, nodeCount)], 1, 0);

    /// <summary>Digits that lie more than 14 places below the first of the total are rounded away.</summary>
    /// <exception cref="InputException">The total is 0, or out of range.</exception>
    public static WholeWeights Of(IReadOnlyList<double> weights)
    {
        var total = weights.Sum();
        if (!(total is > 1e-100 and < 1e100))
        {
            throw new InputException(total == 0
                ? "every node has the weight 0"
                : "the node weights are too large or too small to add up: rescale them");
        }

        // Rounding adds less than 1 for each node.
        var decimals = (int)Math.Floor(Math.Log10((MostTotal - int.MaxValue) / total));
        var factor = Math.Pow(10, decimals);
        long[] values = [.. weights.Select(weight => (long)Math.Round(weight * factor))];
        var divisor = values.Aggregate(0L, CommonDivisor);
        var whole = new WholeWeights(Array.ConvertAll(values, value => value / divisor), divisor, -decimals);

        // The quotient is quick, but exact only where the factor is.
        var rounded = weights.Where(
            (weight, node) => values[node] / factor != weight && whole.Shown(whole.Values[node]) != weight);
        whole.Slack = rounded.Take(MostRounded).Count() / factor;
        return whole;
    }

    /// <summary>So many units in the user's terms: the double nearest to that decimal.</summary>
    public double Shown(long whole) =>
        double.Parse(FormattableString.Invariant($"{whole * _digits}e{_exponent}"), CultureInfo.InvariantCulture);

    /// <summary>The weight of some nodes, in the user's terms.</summary>
    public double WeightOf(IEnumerable<int> nodes) => Shown(nodes.Sum(node => Values[node]));

    /// <summary>The user's number in units, which need not be whole.</summary>
    public Rational InUnits(double number)
    {
        var power = BigInteger.Pow(10, Math.Abs(_exponent));
        return Rational.Of(number) * (_exponent < 0 ? new Rational(power, _digits) : new Rational(1, power * _digits));
    }

    /// <summary>The units in each community.</summary>
    public long[] Sums(Partition partition)
    {
        var sums = new long[partition.CommunityCount];
        for (var node = 0; node < Values.Length; node++)
        {
            sums[partition[node]] += Values[node];
        }

        return sums;
    }

    private static long CommonDivisor(long a, long b) => b == 0 ? a : CommonDivisor(b, a % b);
}
