using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>e_ij = out⁺_i in⁺_j / W⁺ − out⁻_i in⁻_j / W⁻, diagonal included.</summary>
internal static class SignedDefinition
{
    public static ExactObjective? Newman(ExactGraph graph, Rational resolution) =>
        graph.Arcs.Exists(arc => arc.Weight < 0) ? null : Signed(graph, resolution);

    public static ExactObjective Signed(ExactGraph graph, Rational resolution)
    {
        var plus = graph.Degrees(Whole.PositivePart);
        var minus = graph.Degrees(weight => Whole.PositivePart(-weight));

        // A sign without arcs has degrees of 0, so any denominator serves.
        var plusTotal = BigInteger.Max(plus.Total, 1);
        var minusTotal = BigInteger.Max(minus.Total, 1);
        var plusTerms = ExactGraph.Products(plus, minusTotal);
        var minusTerms = minus.Total == 0 ? [] : ExactGraph.Products(minus, -plusTotal);
        var expected = new ExactNullModel([.. plusTerms, .. minusTerms], plusTotal * minusTotal, HasDiagonal: true);
        return ExactObjective.Normalised(graph, expected, resolution);
    }
}
