using Qmax.Solvers;
using Qmax.Tests.Models.Constraints;

namespace Qmax.Tests.Solvers.Formulations;

public class MipMethodsTests
{
    public static TheoryData<string, Backend> Exact => new()
    {
        { "clique-mip", Backend.Scip },
        { "clique-mip", Backend.CpSat },
    };

    [Theory]
    [MemberData(nameof(Exact))]
    public void AgreesWithEnumeration(string method, Backend backend)
    {
        for (var seed = 0; seed < 70; seed++)
        {
            var problem = seed < 21 ? RandomProblems.Free(seed, 6) : RandomProblems.Constrained(seed);
            var (optimum, result) = (Enumeration.Optimum(problem), Solver.Solve(problem, Options(method, backend)));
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
        Assert.Contains("no partition obeys these together: 10 cannot-links, max-communities 3", result.Notes);
    }

    [Theory]
    [MemberData(nameof(Exact))]
    public void RefusesAHugeGraphAndSaysWhatToUse(string method, Backend backend)
    {
        var ring = Graph.FromEdges(30_000, [.. Enumerable.Range(0, 30_000).Select(node => new Edge(node, (node + 1) % 30_000))]);
        Assert.Contains("use the method auto", Assert.Throws<InputException>(() => Solver.Solve(new Problem(ring), Options(method, backend))).Message);
    }

    private static SolveOptions Options(string method, Backend backend) => new() { Method = method, Backend = backend, TimeLimit = TimeSpan.MaxValue };
}
