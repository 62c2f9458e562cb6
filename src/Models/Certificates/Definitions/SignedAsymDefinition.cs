using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Definitions;

/// <summary>Q = Σ (a⁺_ij − γ out⁺_i in⁺_j / W⁺) / W⁺ − Σ (a⁻_ij − γ out⁻_i in⁻_j / W⁻) / (W⁺ + W⁻).</summary>
internal static class SignedAsymDefinition
{
    public static ExactObjective SignedAsym(ExactGraph graph, Rational resolution)
    {
        var plus = graph.Degrees(Whole.PositivePart);
        var minus = graph.Degrees(weight => Whole.PositivePart(-weight));
        if (plus.Total == 0 || minus.Total == 0)
        {
            return SignedDefinition.Signed(graph, resolution);
        }

        // Over the divisor W⁺ · both, the positive part has the factor both, and the negative part the factor W⁺.
        var both = plus.Total + minus.Total;
        var arcs = graph.Arcs.Select(arc => arc with { Weight = arc.Weight * (arc.Weight > 0 ? both : plus.Total) });
        var plusTerms = ExactGraph.Products(plus, both * minus.Total);
        var minusTerms = ExactGraph.Products(minus, -plus.Total * plus.Total);
        var expected = new ExactNullModel([.. plusTerms, .. minusTerms], plus.Total * minus.Total, HasDiagonal: true);
        return ExactObjective.Of(graph.NodeCount, arcs, expected, resolution, plus.Total * both);
    }
}
