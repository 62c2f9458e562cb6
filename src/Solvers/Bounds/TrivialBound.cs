namespace Qmax.Solvers.Bounds;

/// <summary>Raw bounds that take every attraction and no repulsion, in time linear in the links.</summary>
internal static class TrivialBound
{
    public const string Name = "trivial";

    /// <summary>Covers the rounding in a plain sum of a billion terms, as errors add up in practice.</summary>
    private const double SumError = 1e-10;

    public static double Of(PairWeights weights) => Widen(weights, weights.AttractionBound());

    /// <summary>The bound from the sum of the attracting pairs' weights.</summary>
    public static double Widen(PairWeights weights, double attraction)
    {
        var magnitude = Math.Abs(weights.Constant) + attraction + (2 * Optimality.LinkMagnitude(weights));
        return weights.Constant + attraction + (SumError * magnitude);
    }
}
