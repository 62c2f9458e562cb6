using MathNet.Numerics.LinearAlgebra;

namespace Qmax.Tests.Models.Objectives;

public class BluePriorsTests
{
    private static readonly Graph Path = Graph.FromEdges(3, [new(0, 1), new(1, 2)]);

    [Fact]
    public void EquationNineWithIdentityCovarianceIsEquationEleven()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var plain = Textbook.AnyProblem("blue", seed);
            var n = plain.Graph.NodeCount;
            var pairs = n * (n - 1) / (plain.Graph.IsDirected ? 1 : 2);
            BluePriors[] same = [new(), new() { Covariance = Table(pairs, (i, j) => i == j ? 1.0 : 0) }, new() { Means = Table(n, (_, _) => 0.7), Variances = Table(n, (_, _) => 1e-9) }];

            foreach (var priors in same)
            {
                var weights = new Problem(plain.Graph, Objective.BlueWithPriors(priors, plain.Objective.Resolution)).Weights;
                Assert.Equal((plain.Weights.Scale, plain.Weights.Constant), (weights.Scale, weights.Constant));
                Assert.All(from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, i) select (i, j), pair => Assert.Equal(plain.Weights[pair.i, pair.j], weights[pair.i, pair.j], 1e-11));
            }
        }
    }

    [Fact]
    public void AnyPriorsGiveEquationNineByThePseudoinverse()
    {
        for (var seed = 0; seed < 80; seed++)
        {
            var (graph, random) = (RandomGraphs.Any(seed, 3, 6, negative: true), new Random(seed));
            var (n, a) = (graph.NodeCount, Textbook.Adjacency(graph));
            var mask = Table(n, (i, j) => a[i][j] != 0 || (i + j + seed) % 3 == 0);
            var means = Table(n, (i, j) => Math.Sin((i * j) + (graph.IsDirected ? i : 0)));
            var pairs = (from i in Enumerable.Range(0, n) from j in Enumerable.Range(0, n) where mask[i, j] && (graph.IsDirected || i <= j) select (i, j)).ToList();
            var root = Matrix<double>.Build.Dense(pairs.Count, pairs.Count, (i, j) => i == j ? 0.5 + random.NextDouble() : seed % 2 * 0.2 * (random.NextDouble() - 0.5));
            var sigma = root * root.Transpose();
            var priors = new BluePriors { Mask = mask, Means = means };
            priors = seed % 2 == 1 ? priors with { Covariance = sigma.ToArray() } : priors with
            {
                Variances = Table(n, (i, j) => Math.Max(pairs.IndexOf((i, j)), graph.IsDirected ? -1 : pairs.IndexOf((j, i))) is >= 0 and var at ? sigma[at, at] : 0),
            };

            var shift = graph.IsDirected ? n : 0;
            var h = Matrix<double>.Build.Dense(n + shift, pairs.Count, (row, at) => (row == pairs[at].i ? 1 : 0) + (row == shift + pairs[at].j ? 1 : 0));
            var mu = Vector<double>.Build.Dense(pairs.Count, at => means[pairs[at].i, pairs[at].j]);
            var k = Vector<double>.Build.Dense(n + shift, row => row < n ? a[row].Sum() : a.Sum(from => from[row - n]));
            var x = mu + (sigma * h.Transpose() * (h * sigma * h.Transpose()).PseudoInverse() * (k - (h * mu)));
            var expected = Textbook.Adjacency(Graph.FromEdges(n, [.. pairs.Select((pair, at) => new Edge(pair.i, pair.j, x[at]))], graph.IsDirected));

            var problem = new Problem(graph, Objective.BlueWithPriors(priors).WithResolution(0.8));
            Assert.True(problem.Objective.HasPriors);
            Assert.All(Enumeration.Partitions(n), labels => Assert.Equal(Textbook.Value(problem, labels, (i, j) => expected[i][j]), problem.Weights.Value(labels), 1e-10));
        }
    }

    [Fact]
    public void PriorsThatDoNotFitAreRefusedByName()
    {
        (BluePriors Priors, string Cause)[] cases =
        [
            (new() { Means = new double[2, 2] }, "2 by 2, but the graph has 3 nodes"),
            (new() { Means = Table(3, (i, _) => (double)i) }, "symmetric"),
            (new() { Means = Table(3, (_, _) => double.NaN) }, "finite"),
            (new() { Variances = Table(3, (_, _) => -1.0) }, "at least 0"),
            (new() { Variances = new double[3, 3] }, "its degree"),
            (new() { Mask = Table(3, (i, j) => i + j == 1) }, "forbids '1'-'2'"),
            (new() { Covariance = new double[2, 2] }, "3 permitted pairs"),
            (new() { Covariance = Table(3, (i, j) => i == j ? 1.0 : 2) }, "semidefinite"),
            (new() { Covariance = Table(3, (i, j) => i == j ? 1 : -0.9) }, "semidefinite"),
            (new() { Covariance = new double[3, 3], Variances = new double[3, 3] }, "not both"),
        ];

        Assert.All(cases, bad => Assert.Contains(bad.Cause, Assert.Throws<InputException>(() => new Problem(Path, Objective.BlueWithPriors(bad.Priors))).Message, StringComparison.Ordinal));
    }

    private static T[,] Table<T>(int size, Func<int, int, T> cell)
    {
        var table = new T[size, size];
        for (var at = 0; at < size * size; at++)
        {
            table[at / size, at % size] = cell(at / size, at % size);
        }

        return table;
    }
}
