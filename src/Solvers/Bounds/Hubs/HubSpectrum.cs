using System.Numerics.Tensors;
using Qmax.Heuristics.Spectral;

namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// An eigenvalue bound on the weights W among hubs that are too many for a tree. As x ≥ 0, any weight may be raised.
/// Raising the strong repulsions to a floor, so that each row adds up to about 0, narrows the spectrum.
/// </summary>
/// <param name="form">Off its diagonal, W is the negative of this, less the product of the masses.</param>
/// <param name="masses">Those of the hubs.</param>
internal sealed class HubSpectrum(Cholesky form, double[] masses)
{
    private const int FloorSweeps = 10;
    private const double EigenvalueTolerance = 1e-3;
    private const double Margin = 1.01;

    private readonly double[] _floors = new double[masses.Length];

    /// <summary>Less the raised W, it is estimated to be definite.</summary>
    public double[] Diagonal { get; } = new double[masses.Length];

    private long PairCount => (long)masses.Length * masses.Length / 2;

    /// <summary>The repulsion that a pair keeps at most.</summary>
    public double Floor(int g, int h) => _floors[g] + _floors[h];

    /// <summary>Yields the work of each step.</summary>
    public IEnumerable<long> Run(Rng rng)
    {
        for (var sweep = 0; sweep < FloorSweeps; sweep++)
        {
            BalanceRows();
            yield return 6 * PairCount;
        }

        double[][] raised = [.. masses.Select((_, g) => Enumerable.Range(0, g).Select(h => Raised(g, h)).ToArray())];
        var scale = new double[masses.Length];
        foreach (var (g, row) in raised.Index())
        {
            scale[g] += TensorPrimitives.SumOfSquares<double>(row);
            TensorPrimitives.MultiplyAdd<double>(row, row, scale.AsSpan(0, g), scale);
        }

        // The best diagonal for a random matrix follows the lengths of its rows.
        var least = (1e-6 * scale.Max()) + double.Epsilon;
        scale = Array.ConvertAll(scale, squares => Math.Pow(squares + least, -0.25));
        var (scaled, products) = (new double[masses.Length], 0L);
        var greatest = Lanczos.Leading(masses.Length, Multiply, rng, CancellationToken.None, EigenvalueTolerance).Value;
        for (var g = 0; g < masses.Length; g++)
        {
            Diagonal[g] = Margin * greatest / (scale[g] * scale[g]);
        }

        yield return (10 + products) * PairCount;

        void Multiply(double[] vector, double[] product)
        {
            TensorPrimitives.Multiply<double>(vector, scale, scaled);
            for (var g = 0; g < masses.Length; g++)
            {
                product[g] = TensorPrimitives.Dot<double>(raised[g], scaled.AsSpan(0, g));
                TensorPrimitives.MultiplyAdd<double>(raised[g], scaled[g], product.AsSpan(0, g), product);
            }

            TensorPrimitives.Multiply<double>(product, scale, product);
            products++;
        }
    }

    private double Raised(int g, int h) => Math.Max(-form.Row(g)[h] - (masses[g] * masses[h]), -Floor(g, h));

    /// <summary>Moves each row's floor by the row's mean.</summary>
    private void BalanceRows()
    {
        var sums = new double[masses.Length];
        for (var g = 0; g < masses.Length; g++)
        {
            for (var h = 0; h < g; h++)
            {
                var weight = Raised(g, h);
                (sums[g], sums[h]) = (sums[g] + weight, sums[h] + weight);
            }
        }

        TensorPrimitives.MultiplyAdd<double>(sums, 1.0 / masses.Length, _floors, _floors);
    }
}
