using Qmax.Heuristics;
using Qmax.Heuristics.Fitting;

namespace Qmax.Tests.Heuristics.Fitting;

public class FitterTests
{
    public static TheoryData<FitModel> Models => [FitModel.Em, FitModel.BigClam];

    [Theory]
    [MemberData(nameof(Models))]
    public void TheLikelihoodNeverFallsAndNoNodeIsDropped(FitModel model)
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var edges = RandomGraphs.Any(seed, 5, 40, negative: seed % 5 == 0);
            var graph = Graph.FromEdges(edges.NodeCount + (seed % 3), edges.Edges.ToArray(), edges.IsDirected);

            var fit = Heuristic.Fit(graph, new FitOptions { Model = model, Communities = 1 + (seed % 5), Seed = seed, Restarts = 1 + (seed % 2), Threads = 1 });

            Assert.All(fit.Trace.Zip(fit.Trace.Skip(1)), step => Assert.True(step.Second >= step.First - (1e-12 * Math.Abs(step.First)), $"seed {seed}: {step}"));
            Assert.InRange(fit.LogLikelihood, double.MinValue, 1e-9);
            foreach (var (node, community) in from node in Enumerable.Range(0, graph.NodeCount) from community in Enumerable.Range(0, fit.Cover.Count) select (node, community))
            {
                Assert.InRange(fit.Strength(node, community), 0, fit.Strength(node, fit.Partition[node]));
                Assert.True(fit.Cover[community].Contains(node) || (community != fit.Partition[node] && fit.Strength(node, community) < fit.Threshold));
            }
        }
    }

    [Theory]
    [InlineData(FitModel.Em, 1)]
    [InlineData(FitModel.Em, 3)]
    [InlineData(FitModel.Em, 8)]
    [InlineData(FitModel.BigClam, 1)]
    [InlineData(FitModel.BigClam, 3)]
    [InlineData(FitModel.BigClam, 8)]
    public void TheNumberOfPlantedGroupsIsChosen(FitModel model, int groups)
    {
        var fit = Heuristic.Fit(Planted.Blocks(groups, 30 * groups, groups, 0.5, 0.02), new FitOptions { Model = model, Restarts = 2 });

        Assert.Equal(groups, fit.ModelCommunities);
        Planted.AssertRecovered(groups, fit);
    }

    [Fact]
    public void OnALargeGraphTheChoiceAlsoGoesDown() =>
        Assert.Equal(3, Heuristic.Fit(Planted.Blocks(1, 600, 3, 0.35, 0.02), new FitOptions { Restarts = 1 }).ModelCommunities);

    [Theory]
    [MemberData(nameof(Models))]
    public void ThreadsWithinASweepChangeNoDigit(FitModel model)
    {
        var graph = Planted.Blocks(1, 1500, 30, 0.3, 0.002);
        var options = new FitOptions { Model = model, Communities = 30, Restarts = 1, Iterations = 4 };

        Assert.Equal(Heuristic.Fit(graph, options with { Threads = 1 }).Trace, Heuristic.Fit(graph, options with { Threads = 3 }).Trace);
    }

    [Theory]
    [MemberData(nameof(Models))]
    public void AStoppedFitStillHasAResult(FitModel model)
    {
        var graph = Planted.Blocks(1, 60, 3, 0.5, 0.05);

        var interrupted = Heuristic.Fit(graph, new FitOptions { Model = model }, new CancellationToken(canceled: true));
        var late = Heuristic.Fit(graph, new FitOptions { Model = model, Communities = 3, TimeLimit = TimeSpan.Zero });

        Assert.Equal((StopReason.Interrupted, StopReason.TimeLimit), (interrupted.StopReason, late.StopReason));
        Assert.True(late.LogLikelihood > interrupted.LogLikelihood);
    }
}
