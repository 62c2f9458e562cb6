using Qmax.Solvers;
using Qmax.Solvers.Alternatives;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

/// <summary>The tree over pairs, under node weights and connectivity.</summary>
public sealed class CapacityTreeTests
{
    /// <summary>Every other problem has weights of many digits, which the rows must round.</summary>
    internal static Problem Any(int seed, int maxNodes)
    {
        var problem = WeightedProblems.Any(seed, maxNodes);
        var random = new Random(seed);
        var uneven = problem.Constraints.NodeWeights?.Select(weight => Math.Round(weight + (random.Next(50) / 1000.0), 3));
        return seed % 2 == 0 || uneven is null
            ? problem
            : new Problem(problem.Graph, problem.Objective, problem.Constraints with { NodeWeights = [.. uneven] });
    }

    [Fact]
    public void TheTreeAloneAgreesWithEnumeration()
    {
        var infeasible = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            var problem = Any(seed, maxNodes: seed % 10 == 0 ? 9 : 7);
            var run = TreeAlone.Run(problem, rounds: 1 + (seed % 8), threads: 1 + (seed % 2));

            ProofAssertions.AssertSolved(problem, run.Result, run.Bounds);
            infeasible += run.Result.Status == SolveStatus.Infeasible ? 1 : 0;
        }

        Assert.InRange(infeasible, 30, 200);
    }

    [Fact]
    public void AutoAgreesWithEnumeration()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = Any(seed, maxNodes: 8);

            ProofAssertions.AssertSolved(problem, Solver.Solve(problem, Unhurried.Options with { Certify = seed % 3 > 0 }));
        }
    }

    [Fact]
    public void AlternativesAreAllTheOptima()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = Any(seed, maxNodes: 6);
            var optimum = WeightedProblems.Optimum(problem);
            var optima = Enumeration.Partitions(problem.Graph.NodeCount)
                .Count(labels => problem.Weights.Value(labels) > optimum - 1e-11 && WeightedProblems.Obeys(problem, labels));

            var result = Solver.FindAlternatives(problem, new AlternativesOptions { Limit = 5000 }, Unhurried.Options);

            Assert.True(result.IsComplete);
            Assert.Equal(optima, result.Partitions.Count);
        }
    }

    [Fact]
    public void ASweepHasTheOptimumAtEachResolution()
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var graph = RandomGraphs.Any(seed, 7, 7);
            double[] weights = [.. Enumerable.Range(0, 7).Select(node => 100.0 + ((seed + node) * 37 % 90))];
            var rules = new PartitionConstraints { NodeWeights = weights, MinWeight = 150, MaxWeight = 700, Connected = true };
            var sweep = Solver.Sweep(new Problem(graph, Objective.Newman(), rules), 0.2, 3, Unhurried.Options);

            Assert.Equal(Enumeration.Optimum(new Problem(graph, Objective.Newman(), rules)) is null, sweep.Ranges.Count == 0);
            Assert.All(sweep.Ranges, piece =>
            {
                var between = new Problem(graph, Objective.Newman((piece.From + piece.To) / 2), rules);
                Assert.Equal(Enumeration.Optimum(between).Value, between.Weights.Value(piece.Partition.Membership), 1e-9);
            });
        }
    }

    /// <summary>The hub's leaves are twins by their links, but two fit beside it only if one is the lightest.</summary>
    [Fact]
    public void NodesOfDifferentWeightAreNoTwins()
    {
        var star = Graph.FromEdges(6, [.. Enumerable.Range(1, 5).Select(leaf => new Edge(0, leaf))]);
        for (var light = 1; light < 6; light++)
        {
            double[] weights = [.. Enumerable.Range(0, 6).Select(node => node == 0 ? 41.0 : node == light ? 29 : 30 + node)];
            var problem = new Problem(star, Objective.Cut(), new() { NodeWeights = weights, MaxWeight = 102 });
            var run = TreeAlone.Run(problem, rounds: 1);

            ProofAssertions.AssertSolved(problem, run.Result, run.Bounds);
            Assert.Equal(-3, run.Result.Value);
        }
    }
}
