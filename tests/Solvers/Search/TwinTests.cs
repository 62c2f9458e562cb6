using System.Text.RegularExpressions;
using Qmax.Solvers;
using Qmax.Tests.Support;
using static Qmax.Tests.Solvers.Search.ProofAssertions;
using static Qmax.Tests.Support.CertificateText;

namespace Qmax.Tests.Solvers.Search;

/// <summary>The steps that rest on nodes being alike: orbits in the tree, and joins in the presolve.</summary>
public class TwinTests
{
    private static readonly SolveOptions Certified = new() { Certify = true, TimeLimit = TimeSpan.MaxValue };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void OrbitsAgreeWithEnumeration(bool constrained)
    {
        var withOrbit = 0;
        for (var seed = 0; seed < 160; seed++)
        {
            var problem = WithTwins(seed, constrained);
            var run = TreeAlone.Run(problem, rounds: 1);
            AssertSolved(problem, run.Result, run.Bounds);
            withOrbit += run.Result.Certificate is { } proof && TextOf(proof).Contains("orbit") ? 1 : 0;
        }

        Assert.True(withOrbit > 8, $"only {withOrbit} proofs have an orbit");
    }

    [Fact]
    public void JoinsAgreeWithEnumeration()
    {
        var withJoin = 0;
        for (var seed = 0; seed < 240; seed++)
        {
            var problem = seed % 3 == 0 ? RandomProblems.Free(seed / 3) : WithTwins(seed, constrained: false);
            var run = TreeAlone.Run(problem, rounds: 3, joins: true);
            AssertSolved(problem, run.Result, run.Bounds);
            withJoin += TextOf(run.Result.Certificate).Contains("joins") ? 1 : 0;
        }

        Assert.True(withJoin > 30, $"only {withJoin} proofs have a join");
    }

    /// <summary>Whatever orbit or join the checker lets pass, the bound that follows holds.</summary>
    [Fact]
    public void NoInventedOrbitOrJoinProvesAFalseBound()
    {
        var random = new Random(1);
        var accepted = 0;
        var rejected = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = WithTwins(seed, constrained: seed % 2 == 0);
            if (TreeAlone.Run(problem, rounds: 1, joins: seed % 4 == 1).Result.Certificate is not { } certificate)
            {
                continue;
            }

            var optimum = Enumeration.Optimum(problem).Value;
            var text = Regex.Replace(TextOf(certificate), @"bound \S+", "bound 1e9");
            for (var trial = 0; trial < 20; trial++)
            {
                var altered = Regex.Replace(text, @"split (\d+) (\d+)", split => random.Next(3) > 0
                    ? split.Value
                    : $"orbit 2 {split.Groups[1]} {Node()} 1 {split.Groups[2]}");
                altered = Regex.Replace(altered, @"passes .*(?=\nend)", _ => Joined(), RegexOptions.Singleline);
                var result = Verify(altered, problem.Graph);
                Assert.False(result.Bound < optimum - 1e-12, $"seed {seed} proves {result.Bound} below {optimum}");
                accepted += result.IsValid && altered != text ? 1 : 0;
                rejected += result.IsValid ? 0 : 1;
            }

            int Node() => random.Next(problem.Graph.NodeCount);

            string Joined() => $"passes 1 joins 1 {Node()} {Node()} {random.Next(3)} {random.Next(3)} parts 0";
        }

        Assert.True(accepted > 100 && rejected > 100, $"{accepted} accepted, {rejected} rejected");
    }

    /// <summary>With k leaves beside the hub and the others alone, each value is a formula in k.</summary>
    [Theory]
    [InlineData(100, 1.5, 100)]
    [InlineData(30, 1, 10)]
    public void AStarIsProven(int nodes, double resolution, int maxSize)
    {
        var star = Graph.FromEdges(nodes, [.. Enumerable.Range(1, nodes - 1).Select(leaf => new Edge(0, leaf))]);
        var rules = maxSize < nodes ? new PartitionConstraints { MaxSize = maxSize } : null;
        var m = nodes - 1.0;
        var optimum = Enumerable.Range(0, maxSize)
            .Max(k => (k / m) - (resolution * (((m + k) * (m + k)) + m - k) / (4 * m * m)));
        AssertExact(new Problem(star, Objective.Newman(resolution), rules), optimum);
    }

    [Fact]
    public void ACompleteGraphWithALeastSizeIsProven()
    {
        Edge[] edges = [.. Enumerable.Range(0, 20).SelectMany(a => Enumerable.Range(0, a).Select(b => new Edge(a, b)))];
        var problem = new Problem(Graph.FromEdges(20, edges), Objective.Newman(2), new() { MinSize = 3 });
        int[] sizes = [3, 3, 3, 3, 4, 4];
        AssertExact(problem, sizes.Sum(size => (size * (size - 1) / 380.0) - (2 * size * size / 400.0)));
    }

    private static void AssertExact(Problem problem, double optimum)
    {
        var result = Solver.Solve(problem, Certified);
        Assert.Equal(SolveStatus.Optimal, result.Status);
        Assert.Equal(optimum, result.Value.Value, 1e-12);
        Assert.True(result.Certificate.Verify(problem.Graph).IsExact);
    }

    /// <summary>A random problem whose nodes fall into a few kinds, with links that depend only on the kinds.</summary>
    internal static Problem WithTwins(int seed, bool constrained)
    {
        var random = new Random(seed);
        string[] objectives = ["newman", "signed", "blue", "gaussian-local", "bernoulli", "cpm", "pairs"];
        var model = RandomProblems.Any(seed, objectives[seed % objectives.Length], constrained);
        var nodes = model.Graph.NodeCount;
        var kinds = Enumerable.Range(0, nodes).Select(_ => random.Next(2 + (seed % 3))).ToArray();
        double[] choices = model.Objective.Name switch
        {
            "bernoulli" => [0, 1],
            "newman" => [0, 0, 1, 2, 0.3],
            _ => [0, 1, 2, -1, -0.7],
        };
        var weights = random.GetItems(choices, 16);
        var edges = from a in Enumerable.Range(0, nodes)
                    from b in Enumerable.Range(0, a)
                    let weight = weights[(4 * Math.Min(kinds[a], kinds[b])) + Math.Max(kinds[a], kinds[b])]
                    where weight != 0
                    select new Edge(a, b, weight);
        var graph = Graph.FromEdges(nodes, [.. edges]);
        return graph.EdgeCount > 0 ? new Problem(graph, model.Objective, model.Constraints) : model;
    }
}
