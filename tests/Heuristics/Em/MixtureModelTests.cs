using Qmax.Heuristics;
using Qmax.Heuristics.Em;
using Qmax.Heuristics.Fitting;
using Qmax.Tests.Heuristics.Fitting;
using Qmax.Tests.Models.Objectives;

namespace Qmax.Tests.Heuristics.Em;

public class MixtureModelTests
{
    [Fact]
    public void ASweepIsThePapersEquations()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var graph = RandomGraphs.Any(seed);
            var (w, nodes, groups) = (Textbook.Adjacency(graph), Enumerable.Range(0, graph.NodeCount), Enumerable.Range(0, 1 + (seed % 6)));
            var model = MixtureModel.Prepare(graph)(groups.Count());
            model.Start(null, new Rng(seed));
            var q = nodes.Select(node => model.Row(node).ToArray()).ToArray();

            var logLikelihood = model.Sweep(1, CancellationToken.None);

            double Theta(int r, int j) => nodes.Sum(i => w[i][j] * q[i][r]) / nodes.Sum(i => w[i].Sum() * q[i][r]);
            var joint = nodes.Select(i => groups.Select(r => nodes.Aggregate(q.Average(row => row[r]), (product, j) => product * Math.Pow(Theta(r, j), w[i][j]))).ToArray()).ToArray();
            Assert.Equal(joint.Sum(row => Math.Log(row.Sum())), logLikelihood, 1e-9);
            Assert.All(from i in nodes from r in groups select (i, r), cell => Assert.Equal(joint[cell.i][cell.r] / joint[cell.i].Sum(), model.Row(cell.i)[cell.r], 1e-9));
        }
    }

    [Theory]
    [InlineData(1, 4)]
    [InlineData(2, 4)]
    [InlineData(3, null)]
    [InlineData(4, null)]
    public void FourGroupsPlantedOnlyInTheWeightsAreRecovered(int seed, int? communities)
    {
        var graph = Planted.Draw(seed, 100, (i, j, random) => random.Next(2) * ((i - j) % 4 == 0 ? 4 + (seed % 2 * (i % 4)) : 1) * (seed % 2 == 0 ? 0.5 + random.NextDouble() : 1));

        var groups = Heuristic.Fit(graph, new FitOptions { Communities = communities }).Partition.Communities();

        // Chance can leave a node with few edges into its own group.
        Assert.Equal(4, groups.Length);
        Assert.InRange(groups.Sum(members => members.CountBy(node => node % 4).Max(planted => planted.Value)), 99, 100);
    }

    [Fact]
    public void GroupsThatAvoidThemselvesAreRecovered() => Planted.AssertRecovered(2, Heuristic.Fit(Planted.Blocks(1, 60, 2, 0.02, 0.4)));
}
