namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// A whole number p for each node, such that no null weight is below Unit · p_a p_b. A null model of one term loses
/// nothing by that but rounding.
/// </summary>
/// <param name="Of">The nodes' p.</param>
/// <param name="Unit">A power of four.</param>
internal sealed record Shares(double[] Of, double Unit)
{
    private const int Bits = 50;

    /// <summary>Null unless the null model only repels, and has some node that is in all its terms.</summary>
    public static Shares? Find(PairWeights weights)
    {
        if (weights is not { Sparse: null, Rank: > 0 } || weights.Field.Concat(weights.Mass).Any(at => at < 0))
        {
            return null;
        }

        var least = new double[weights.NodeCount];
        Array.Fill(least, double.PositiveInfinity);
        var total = 0.0;
        for (var term = 0; term < weights.Rank; term++)
        {
            total += Lower(weights.Field, term) * Lower(weights.Mass, term);
        }

        var greatest = Math.Sqrt(total) * least.Max();

        // Beyond these, squares of weights or the certificate's whole numbers might overflow.
        if (!(greatest is > 1e-50 and < 1e50 && weights.Unit() / (greatest * greatest) is > 1e-15 and < 1e15))
        {
            return null;
        }

        var root = Math.ScaleB(1, Math.ILogB(greatest) - Bits);
        var factor = Math.Sqrt(total) / root * (1 - RoundingError.Relative);
        return new Shares(Array.ConvertAll(least, share => Math.Floor(share * factor)), root * root);

        double Lower(double[] vectors, int term)
        {
            var sum = Enumerable.Range(0, least.Length).Sum(node => vectors[(node * weights.Rank) + term]);
            for (var node = 0; node < least.Length; node++)
            {
                least[node] = Math.Min(least[node], vectors[(node * weights.Rank) + term] / sum);
            }

            return sum;
        }
    }
}
