using MathNet.Numerics.LinearAlgebra;

namespace Qmax.Tests.Models;

public class CholeskyTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(7, 3)]
    [InlineData(131, 129)]
    [InlineData(600, 259)]
    public void WhatRemainsIsTheSchurComplement(int size, int pivots)
    {
        var matrix = Definite(size);
        var cholesky = Filled(matrix, isWhole: false);

        Assert.True(Eliminate(cholesky, pivots));

        for (var i = pivots; i < size; i += 17)
        {
            var solved = matrix.SubMatrix(0, pivots, 0, pivots).Solve(matrix.Column(i, 0, pivots));
            for (var j = pivots; j <= i; j++)
            {
                Assert.Equal(matrix[i, j] - (solved * matrix.Column(j, 0, pivots)), cholesky.Row(i)[j], 1e-9);
            }
        }
    }

    [Fact]
    public void InWholeNumbersEverySubtractionIsExact()
    {
        const int Size = 203;
        const int Pivots = 150;
        var matrix = (Definite(Size) * Math.ScaleB(1, 50)).PointwiseRound();
        var cholesky = Filled(matrix, isWhole: true);
        long[][] exact = [.. matrix.ToRowArrays().Select(row => Array.ConvertAll(row, entry => (long)entry))];
        for (var pivot = 0; pivot < Pivots; pivot++)
        {
            var root = Math.Floor(Math.Sqrt(exact[pivot][pivot]));
            var column = Array.ConvertAll(exact, row => (long)Math.Round(row[pivot] / root));
            for (var i = pivot + 1; i < Size; i++)
            {
                Assert.InRange(Math.Abs(exact[i][pivot] - (column[i] * (long)root)), 0, (1 << 25) + 1);
                for (var j = pivot + 1; j <= i; j++)
                {
                    exact[i][j] -= column[i] * column[j];
                }
            }
        }

        Assert.True(Eliminate(cholesky, Pivots));

        for (var i = Pivots; i < Size; i++)
        {
            Assert.Equal(exact[i][Pivots..(i + 1)].Select(entry => (double)entry), cholesky.Row(i)[Pivots..].ToArray());
        }
    }

    [Theory]
    [InlineData(-1e-6, false)]
    [InlineData(1e-6, true)]
    public void ItSucceedsJustIfTheLeastEigenvalueIsPositive(double least, bool isDefinite)
    {
        var matrix = Definite(140);
        matrix += (least - matrix.Evd().EigenValues[0].Real) * Matrix<double>.Build.DenseIdentity(140);

        Assert.Equal(isDefinite, Eliminate(Filled(matrix, isWhole: false), 140));
    }

    private static Matrix<double> Definite(int size)
    {
        var random = new Random(size);
        var noise = Matrix<double>.Build.Dense(size, size, (_, _) => (random.NextDouble() - 0.5) / Math.Sqrt(size));
        return noise + noise.Transpose() + (2 * Matrix<double>.Build.DenseIdentity(size));
    }

    private static Cholesky Filled(Matrix<double> matrix, bool isWhole)
    {
        var cholesky = new Cholesky(matrix.RowCount, isWhole);
        for (var i = 0; i < matrix.RowCount; i++)
        {
            matrix.Row(i, 0, i + 1).ToArray().CopyTo(cholesky.Row(i));
        }

        return cholesky;
    }

    private static bool Eliminate(Cholesky cholesky, int pivots)
    {
        while (cholesky.Eliminated < pivots && cholesky.Advance(pivots, threads: 2))
        {
        }

        return cholesky.Eliminated == pivots;
    }
}
