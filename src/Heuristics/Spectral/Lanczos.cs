using System.Numerics.Tensors;
using MathNet.Numerics.LinearAlgebra;

namespace Qmax.Heuristics.Spectral;

/// <summary>
/// The restarted Lanczos iteration with full reorthogonalisation, for a symmetric matrix that is known only by its
/// products.
/// </summary>
internal static class Lanczos
{
    private const int BasisSize = 32;
    private const int MostRestarts = 20;

    /// <summary>
    /// The greatest eigenvalue and its unit eigenvector, or the best estimate when restarts or time run out. It stops
    /// once the residual is within the tolerance, relative to the matrix's norm.
    /// </summary>
    public static (double Value, double[] Vector) Leading(
        int size, Action<double[], double[]> multiply, Rng rng, CancellationToken token, double tolerance = 1e-7)
    {
        var basis = new double[Math.Min(size, BasisSize)][];
        var product = new double[size];
        var diagonal = new double[basis.Length];
        var beside = new double[basis.Length];
        var vector = Array.ConvertAll(product, _ => rng.NextDouble() - 0.5);
        TensorPrimitives.Divide(vector, TensorPrimitives.Norm<double>(vector), vector);
        var norm = 0.0;
        for (var restart = 0; ; restart++)
        {
            var steps = 0;
            vector.CopyTo(basis[0] ??= new double[size], 0);
            while (true)
            {
                multiply(basis[steps], product);
                norm = Math.Max(norm, TensorPrimitives.Norm<double>(product));
                diagonal[steps] = TensorPrimitives.Dot<double>(product, basis[steps]);
                for (var earlier = steps; earlier >= 0; earlier--)
                {
                    var overlap = TensorPrimitives.Dot<double>(product, basis[earlier]);
                    TensorPrimitives.MultiplyAdd<double>(basis[earlier], -overlap, product, product);
                }

                var rest = beside[steps] = TensorPrimitives.Norm<double>(product);
                if (++steps == basis.Length || !(rest > tolerance * norm) || token.IsCancellationRequested)
                {
                    break;
                }

                TensorPrimitives.Divide(product, rest, basis[steps] ??= new double[size]);
            }

            var (value, mix) = LeadingOfTridiagonal(diagonal, beside, steps);
            Array.Clear(vector);
            for (var step = 0; step < steps; step++)
            {
                TensorPrimitives.MultiplyAdd<double>(basis[step], mix[step], vector, vector);
            }

            var residual = Math.Abs(beside[steps - 1] * mix[steps - 1]);
            if (!(residual > tolerance * norm) || restart == MostRestarts || token.IsCancellationRequested)
            {
                return (value, vector);
            }
        }
    }

    private static (double Value, Vector<double> Vector) LeadingOfTridiagonal(
        double[] diagonal, double[] beside, int size)
    {
        var matrix = Matrix<double>.Build.Dense(size, size, (i, j) => Math.Abs(i - j) switch
        {
            0 => diagonal[i],
            1 => beside[Math.Min(i, j)],
            _ => 0,
        });
        var decomposition = matrix.Evd(Symmetricity.Symmetric);
        var vector = decomposition.EigenVectors.Column(size - 1);

        // The sign follows the start, so that rounding error cannot turn it.
        return (decomposition.EigenValues[size - 1].Real, vector[0] < 0 ? -vector : vector);
    }
}
