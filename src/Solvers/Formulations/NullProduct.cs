namespace Qmax.Solvers.Formulations;

/// <summary>One product of the null model. A module pays Σ_n Price_n · (D − Mass_n) over its blocks n, where D is the sum of their masses.</summary>
/// <param name="Price">Raw.</param>
/// <param name="Mass">Whole numbers where small ones will do, and else 1 on average, so that solvers meet the same numbers at any scale of the weights.</param>
internal sealed record NullProduct(double[] Price, double[] Mass)
{
    private const double LargestWholeMass = 1e5;

    /// <summary>The fewest products that make up the null weight of all pairs within a module.</summary>
    public static List<NullProduct> Of(PairWeights weights)
    {
        double[][] Split(double[] vectors) =>
            [.. Enumerable.Range(0, weights.Rank).Select(term => Enumerable.Range(0, weights.NodeCount).Select(node => vectors[(node * weights.Rank) + term]).ToArray())];
        var (fields, masses) = (Split(weights.Field), Split(weights.Mass));
        List<NullProduct> products = [];
        for (var term = 0; term < weights.Rank; term++)
        {
            // Summed over ordered pairs, a term and its transpose are equal: in · out covers out · in, as in DiMod's equation 1.
            var twin = term + 1 < weights.Rank && AreTransposes(fields[term], masses[term], fields[term + 1], masses[term + 1]);
            term += twin ? 1 : 0;
            var (field, mass) = (fields[term], masses[term]);
            var largest = mass.Max(Math.Abs);
            if (largest > 0 && field.Max(Math.Abs) > 0)
            {
                var quantum = Quantum.Of(mass);
                var whole = largest <= LargestWholeMass * quantum;
                var unit = whole ? quantum : mass.Average(Math.Abs);
                products.Add(new NullProduct(
                    Array.ConvertAll(field, value => value * unit * (twin ? 1 : 0.5)),
                    Array.ConvertAll(mass, value => whole ? Math.Round(value / unit) : value / unit)));
            }
        }

        return products;
    }

    /// <summary>Whether field_i · mass_j = otherField_j · otherMass_i for all i and j, up to rounding.</summary>
    private static bool AreTransposes(double[] field, double[] mass, double[] otherField, double[] otherMass)
    {
        var (i, j) = (field.Index().MaxBy(entry => Math.Abs(entry.Item)).Index, mass.Index().MaxBy(entry => Math.Abs(entry.Item)).Index);
        var slack = 1e-14 * Math.Abs(field[i] * mass[j]);
        bool Agrees(int a, int b) => Math.Abs((field[a] * mass[b]) - (otherField[b] * otherMass[a])) <= slack;

        // Two matrices of rank one are equal if they share a row and a column that cross at an entry other than 0.
        return slack > 0 && Enumerable.Range(0, field.Length).All(other => Agrees(i, other) && Agrees(other, j));
    }
}
