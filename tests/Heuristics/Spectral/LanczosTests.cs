using MathNet.Numerics.LinearAlgebra;
using Qmax.Heuristics.Spectral;
using Qmax.Tests.Models.Objectives;

namespace Qmax.Tests.Heuristics.Spectral;

public class LanczosTests
{
    [Theory]
    [MemberData(nameof(Textbook.Names), MemberType = typeof(Textbook))]
    public void ASubgroupsLeadingEigenpairIsThatOfTheDenseGeneralisedMatrix(string name)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var weights = Textbook.AnyProblem(name, seed, 4, 90).Weights;
            int[] nodes = [.. Enumerable.Range(0, weights.NodeCount).Where(node => node % 4 != 1)];
            var dense = Matrix<double>.Build.Dense(nodes.Length, nodes.Length, (i, j) => i == j ? 0 : weights[nodes[i], nodes[j]]);
            dense.SetDiagonal(-dense.RowSums());
            var matrix = new SubgroupMatrix(weights.Induce(nodes));

            var (value, entries) = Lanczos.Leading(nodes.Length, matrix.Multiply, new Rng(seed), CancellationToken.None);

            var vector = Vector<double>.Build.DenseOfArray(entries);
            Assert.Equal(dense.Evd(Symmetricity.Symmetric).EigenValues.Max(eigenvalue => eigenvalue.Real), value * matrix.Unit, 1e-5);
            Assert.Equal(1, vector.L2Norm(), 1e-6);
            Assert.InRange(((dense * vector) - (value * matrix.Unit * vector)).L2Norm(), 0, 1e-4 * (1 + dense.L1Norm()));
        }
    }
}
