using Qmax.Solvers;
using Qmax.Tests.Support;
using static Qmax.Tests.Solvers.Search.ProofAssertions;

namespace Qmax.Tests.Solvers.Search;

/// <summary>What "optimal" means, to the search and to the checker.</summary>
public class OptimalityTests
{
    private static readonly SolveOptions Certified = new() { Certify = true, TimeLimit = TimeSpan.MaxValue };

    [Fact]
    public void ABoundOneTinyStepAboveTheValueIsNoProof()
    {
        var problem = new Problem(RandomGraphs.Uniform(1, 400, 0.2));
        var step = problem.Weights.Scale * problem.Weights.Step;
        Assert.InRange(step, 1e-10, 1e-8);
        Assert.Equal(SolveStatus.Feasible, StatusAt(step));
        Assert.Equal(SolveStatus.Optimal, StatusAt(0.99 * step));

        SolveStatus StatusAt(double gap)
        {
            using var context = new SearchContext(problem, new SolveOptions());
            context.Offer(Labels.Singletons(400));
            context.OfferBound(context.BestValue + gap);
            return context.ToResult("test").Status;
        }
    }

    /// <summary>
    /// Whole weights in the thousands put the step far below 1e-8, and many partitions close together.
    /// </summary>
    [Fact]
    public void AStepBelowTheToleranceIsStillClosed()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var random = new Random(seed);
            var problem = new Problem(Reweigh(RandomGraphs.Uniform(seed, 7, 0.7), _ => 5000 + random.Next(3)));
            var run = TreeAlone.Run(problem, rounds: 2);
            Assert.Equal(0, run.Result.Tolerance);
            AssertSolved(problem, run.Result, run.Bounds);
        }
    }

    [Theory]
    [InlineData(10000019, 20000003, -30000001, 0)]
    [InlineData(1000000001, 1000000000, -1000000000, 1000000002)]
    [InlineData(1234567.89, 2345678.91, -3456789.12, 0)]
    [InlineData(0.3, 0.2, -1e12, 0.7)]
    [InlineData(4e-9, 4e-9, -1, 0)]
    public void LargeAndSmallWeightsOfATinyProblemAreProvenExactly(double ab, double bc, double ac, double cd)
    {
        var graph = Graph.FromEdges(4, [new(0, 1, ab), new(1, 2, bc), new(0, 2, ac), new(2, 3, cd)]);
        var problem = new Problem(graph, Objective.Pairs());
        var result = Solver.Solve(problem, Certified);
        AssertSolved(problem, result);
        Assert.True(result.Certificate.Verify(graph).IsExact);
    }

    [Theory]
    [InlineData("auto", Backend.Scip)]
    [InlineData("clique-mip", Backend.Scip)]
    [InlineData("clique-mip", Backend.CpSat)]
    [InlineData("dimod-mip", Backend.Scip)]
    public void WeightsOfAnySizeAndSpreadAreProven(string method, Backend backend)
    {
        var handedOver = 0;
        for (var seed = 0; seed < (method == "auto" ? 120 : 12); seed++)
        {
            var random = new Random(seed);
            var model = RandomProblems.Any(seed, "pairs", constrained: seed % 4 == 3, maxNodes: 6);
            var size = Math.Pow(10, random.Next(-12, 16));
            var graph = Reweigh(model.Graph, weight => (seed % 3) switch
            {
                0 => weight * size * (1 + random.NextDouble()),
                1 => Math.Sign(weight) * random.Next(100_000_000, 100_000_009),
                _ => weight < 0 && random.Next(2) == 0 ? -1e13 : weight,
            });

            // A missing weight is refused where it, or one beside it, drowns the others.
            var missing = model.Objective.Missing * ((seed % 3) switch { 0 => size, 1 => 1, _ => 0 });

            // So are weights that pass for probabilities, unless something repels.
            missing = missing == 0 && graph.Edges.All(edge => edge.Weight is >= 0 and < 1) ? -size : missing;
            var problem = new Problem(graph, Objective.Pairs(missing), model.Constraints);
            var options = Certified with { Method = method, Backend = backend, Certify = method == "auto" };
            var result = Solver.Solve(problem, options);
            AssertSolved(problem, result);
            handedOver += result.Notes.Count(note => note.Contains("auto finishes"));
        }

        Assert.True(method != "dimod-mip" || handedOver > 0, "no case needed auto to finish");
    }

    [Theory]
    [InlineData("newman")]
    [InlineData("signed")]
    public void ALoopThatCancelsItsNullWeightIsProvenAndVerified(string objective)
    {
        var graph = Graph.FromEdges(3, [new(0, 1), new(0, 2), new(2, 2, 1e8)]);
        var result = Solver.Solve(new Problem(graph, Objective.FromName(objective)), Certified);

        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.True(result.Certificate.Verify(graph).IsOptimal);
    }

    [Fact]
    public void OppositeArcsThatAlmostCancelLeaveTheirExactSum()
    {
        var graph = Graph.FromEdges(2, [new(0, 1, 100000000.1), new(1, 0, -100000000)], directed: true);
        var result = Solver.Solve(new Problem(graph, Objective.Pairs()), Certified);

        Assert.Equal(0.1, result.Value.Value, 1e-15);
        Assert.True(result.Certificate.Verify(graph).IsOptimal);
    }

    [Fact]
    public void SolveAndVerifyAgreeOnWeightsThatSpreadOverManyOrders()
    {
        string[] objectives = ["newman", "signed", "signed-asym", "blue", "gaussian-local", "cpm", "pairs", "barber"];
        Assert.All(Enumerable.Range(0, 240), seed =>
        {
            var random = new Random(seed);
            var model = RandomProblems.Any(seed, objectives[seed % 8], constrained: seed % 5 == 4, maxNodes: 7);
            var large = Math.Pow(10, random.Next(7, 11));
            var graph = Reweigh(model.Graph, weight => Math.Sign(weight) * ((seed % 3) switch
            {
                0 => random.Next(4) == 0 ? large : random.Next(1, 4),
                1 => (large * random.Next(1, 6)) + random.Next(4),
                _ => random.Next(4) == 0 ? large + (random.Next(3) / 10.0) : random.Next(1, 40) / 10.0,
            }));
            var problem = new Problem(graph, model.Objective, model.Constraints);
            var result = Solver.Solve(problem, Certified with { Threads = 1 });
            if (result.Status != SolveStatus.Infeasible)
            {
                var verified = result.Certificate.Verify(graph);
                Assert.Equal(SolveStatus.Optimal, result.Status);
                Assert.True(verified.IsOptimal, verified.Failure ?? $"only {verified.Bound} for {verified.Value}");
                Assert.Equal(result.Tolerance.Value, verified.Tolerance.Value, 1e-3 * result.Tolerance.Value);
            }
        });
    }

    [Fact]
    public void WithoutAStepTheToleranceIsStatedAndNoGapShows()
    {
        using var scratch = new Scratch();
        var random = new Random(1);
        var rows = from a in Enumerable.Range(0, 6)
                   from b in Enumerable.Range(0, a)
                   select FormattableString.Invariant($"n{a},n{b},{1 + (random.NextDouble() / 100)}\n");

        // All nodes together are optimal, with a value of 0, against which any rounding error is a wide gap.
        var graph = scratch.Write("even.csv", "source,target,weight\n" + string.Concat(rows));
        var solved = Cli.Run("solve", graph, "--certificate", scratch.PathOf("proof"), "--json").Json;
        var verified = Cli.Run("verify", graph, scratch.PathOf("proof"), "--json").Json;
        Assert.Equal("optimal", solved.GetProperty("status").GetString());
        Assert.True(verified.GetProperty("optimal").GetBoolean());
        Assert.All([solved, verified], json =>
        {
            Assert.Equal(0, json.GetProperty("gap").GetDouble());
            Assert.InRange(json.GetProperty("tolerance").GetDouble(), 1e-13, 1e-11);
        });
        Assert.Contains("0% (to within", Cli.Run("solve", graph).Out);
    }

    private static Graph Reweigh(Graph graph, Func<double, double> weigh)
    {
        Edge[] edges = [.. graph.Edges.Select(edge => edge with { Weight = weigh(edge.Weight) })];
        var weighed = Graph.FromEdges(graph.NodeCount, edges, graph.IsDirected);
        var modes = Enumerable.Range(0, graph.NodeCount).Select(graph.ModeOf);
        return graph.IsTwoMode ? weighed.WithModes([.. modes]) : weighed;
    }
}
