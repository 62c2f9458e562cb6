namespace Qmax.Solvers.Search;

/// <summary>Bounds that take every attraction and no repulsion, in time linear in the links.</summary>
internal static class TrivialBound
{
    /// <summary>Covers the rounding in a plain sum of up to a billion terms, as errors add up in practice, many times over.</summary>
    private const double SumError = 1e-10;

    public static double Of(PairWeights weights) => Widen(weights, weights.NullOnlyRepels
        ? weights.AttractingPairs().Sum(pair => pair.Weight)
        : (weights.Links.Values.Sum(link => Math.Max(link, 0)) + SumOverTerms(weights, (field, mass) => (field.Plus * mass.Minus) + (field.Minus * mass.Plus))) / 2);

    /// <summary>The bound from the sum of the attracting pairs' weights.</summary>
    public static double Widen(PairWeights weights, double attraction) =>
        weights.Constant + attraction + (SumError * (Math.Abs(weights.Constant) + attraction + (weights.Unit() * weights.Links.EntryCount)));

    /// <summary>At least the sum of the null weights' magnitudes over all pairs.</summary>
    public static double NullMagnitude(PairWeights weights) => SumOverTerms(weights, (field, mass) => (field.Plus + field.Minus) * (mass.Plus + mass.Minus));

    private static double SumOverTerms(PairWeights weights, Func<(double Plus, double Minus), (double Plus, double Minus), double> combine)
    {
        return Enumerable.Range(0, weights.Rank).Sum(term => combine(Totals(weights.Field, term), Totals(weights.Mass, term)));

        (double, double) Totals(double[] vectors, int term)
        {
            var (plus, minus) = (0.0, 0.0);
            for (var at = term; at < vectors.Length; at += weights.Rank)
            {
                (plus, minus) = (plus + Math.Max(vectors[at], 0), minus - Math.Min(vectors[at], 0));
            }

            return (plus, minus);
        }
    }
}
