using Qmax.Models.Formats;
using Qmax.Solvers;

namespace Qmax.Tests.Solvers.Formulations;

public class MipMethodsTests
{
    public static TheoryData<string, Backend> Exact => new()
    {
        { "clique-mip", Backend.Scip },
        { "clique-mip", Backend.CpSat },
        { "dimod-mip", Backend.Scip },
        { "dimod-mip", Backend.CpSat },
    };

    [Theory]
    [MemberData(nameof(Exact))]
    public void AgreesWithEnumeration(string method, Backend backend)
    {
        for (var seed = 0; seed < 56; seed++)
        {
            var problem = seed < 21 ? RandomProblems.Free(seed, 5) : RandomProblems.Constrained(seed, 6);
            var (optimum, result) = (Enumeration.Optimum(problem), Solver.Solve(problem, Options(method, backend)));
            var story = $"seed {seed}: {result.Status} {result.Value} {result.Bound}, but the optimum is {optimum}";
            Assert.True(result.Status == (optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal), story);
            Assert.True(optimum is null || (Math.Abs(result.Value.Value - optimum.Value) < 1e-8 && result.Bound >= optimum - 1e-12), story);
        }
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void AgreesWithEnumerationUnderWeightsAndConnectivity(string method, Backend backend)
    {
        foreach (var seed in Enumerable.Range(1, 70).Where(seed => seed % 7 > 0))
        {
            var problem = WeightedProblems.Any(seed, 6);
            var (optimum, result) = (WeightedProblems.Optimum(problem), Solver.Solve(problem, Options(method, backend)));
            var story = $"seed {seed}: {result.Status} {result.Value} {result.Bound}, but the optimum is {optimum}";
            Assert.True(result.Status == (optimum is null ? SolveStatus.Infeasible : SolveStatus.Optimal), story);
            Assert.True(optimum is null || (Math.Abs(result.Value.Value - optimum.Value) < 1e-8 && result.Bound >= optimum - 1e-12), story);
        }
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void ProvesAConflictThatNoQuickArgumentShows(string method, Backend backend)
    {
        // A wheel with a rim of five needs four colours, though it holds no four nodes that all exclude each other.
        var wheel = new PartitionConstraints { CannotLink = [.. Enumerable.Range(0, 5).SelectMany(i => new[] { (i, 5), (i, (i + 1) % 5) })], MaxCommunities = 3 };
        var result = Solver.Solve(new Problem(RandomGraphs.Uniform(1, 7, 0.5), null, wheel), Options(method, backend));
        Assert.Equal(SolveStatus.Infeasible, result.Status);
        Assert.StartsWith("no partition obeys these together: cannot-link '0' '5', ", Assert.Single(result.Notes));
        Assert.Equal(11, result.Conflict.Count);
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void RefusesAHugeGraphAndSaysWhatToUse(string method, Backend backend)
    {
        var ring = Graph.FromEdges(30_000, [.. Enumerable.Range(0, 30_000).Select(node => new Edge(node, (node + 1) % 30_000))]);
        Assert.Contains("use the method auto", Assert.Throws<InputException>(() => Solver.Solve(new Problem(ring), Options(method, backend))).Message);
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void ProvesTheSameAtAnyScaleOfTheWeights(string method, Backend backend)
    {
        Edge[] edges = [new(0, 0), new(0, 1), new(0, 2), new(0, 3), new(1, 3), new(2, 4)];
        Assert.All(new[] { 1e-12, 0.3, 1e12 }, weight =>
        {
            var result = Solver.Solve(new Problem(Graph.FromEdges(5, [.. edges.Select(edge => edge with { Weight = weight })])), Options(method, backend));
            Assert.Equal(SolveStatus.Optimal, result.Status);
            Assert.Equal(5.0 / 24, result.Value.Value, 12);
        });
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void TakesANullModelOfHighRank(string method, Backend backend)
    {
        var problem = new Problem(Graph.FromEdges(5, [new(0, 1), new(0, 2), new(0, 3), new(1, 3), new(2, 4)], directed: backend == Backend.Scip), Objective.Bernoulli());
        var result = Solver.Solve(problem, Options(method, backend));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(Enumeration.Optimum(problem).Value, result.Value.Value, 9);
    }

    [Theory]
    [InlineData(Backend.Scip)]
    [InlineData(Backend.CpSat)]
    public void ProvesTheBisectionOfKarate(Backend backend)
    {
        var karate = GraphFile.Read(Repository.Instance("karate.gml")).Graph;
        var result = Solver.Solve(new Problem(karate, null, new PartitionConstraints { MaxCommunities = 2 }), Options("clique-mip", backend));
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(0.371795, result.Value.Value, 6);
    }

    [Fact]
    public void TooFewModulesGiveNoBoundAndNoProofOfInfeasibility()
    {
        var pairs = Graph.FromEdges(6, [new(0, 1), new(2, 3), new(4, 5)]);
        var options = Options("dimod-mip", Backend.Scip) with { Modules = 2 };
        var free = Solver.Solve(new Problem(pairs), options);
        Assert.Equal((SolveStatus.Feasible, null), (free.Status, free.Bound));
        Assert.Contains("no partition into at most 2 communities exceeds 0.44444", Assert.Single(free.Notes));
        Assert.Equal(SolveStatus.Unknown, Solver.Solve(new Problem(pairs, null, new PartitionConstraints { MaxSize = 2 }), options).Status);
    }

    private static SolveOptions Options(string method, Backend backend) => new() { Method = method, Backend = backend, TimeLimit = TimeSpan.MaxValue };
}
