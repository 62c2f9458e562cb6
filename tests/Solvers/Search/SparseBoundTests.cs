using Qmax.Solvers;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Neighbourhoods;
using Qmax.Solvers.Search.Tree;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

public sealed class SparseBoundTests
{
    public static TheoryData<string> Kinds => ["multicut", "whole multicut", "editing", "records"];

    [Theory]
    [MemberData(nameof(Kinds))]
    public void SmallProblemsAgreeWithEnumeration(string kind)
    {
        for (var seed = 0; seed < 12; seed++)
        {
            var problem = SparseProblems.Of(kind, nodes: 9, reach: 8, seed);
            var (result, bounds) = RunAlone(problem, threads: 1 + (seed % 2));
            ProofAssertions.AssertSolved(problem, result, bounds);
        }
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void NeighbourhoodsProveWhatTheTreeDoes(string kind)
    {
        for (var seed = 0; seed < 3; seed++)
        {
            var problem = SparseProblems.Of(kind, nodes: 60, reach: 6, seed);
            var optimum = Solver.Solve(problem, Options(threads: 1));
            var (result, bounds) = RunAlone(problem, threads: 1 + (seed % 2));

            Assert.Equal(SolveStatus.Optimal, optimum.Status);
            AssertProven(problem, result);
            Assert.Equal(optimum.Value.Value, result.Value.Value, 1e-7);
            Assert.All(bounds, bound => Assert.True(bound >= optimum.Value - 1e-11));
        }
    }

    /// <summary>Each wheel of five spokes leaves the cycles a gap of its own, and a tree would need 2²⁰⁰ nodes.</summary>
    [Fact]
    public void ManyLocalGapsAreClosedOneByOne()
    {
        const int Wheels = 200;
        List<Edge> edges = [];
        for (var hub = 0; hub < 6 * Wheels; hub += 6)
        {
            var spokes = Enumerable.Range(1, 5);
            edges.AddRange(spokes.Select(spoke => new Edge(hub, hub + spoke, 1)));
            edges.AddRange(spokes.Select(spoke => new Edge(hub + spoke, hub + 1 + (spoke % 5), -1)));
            edges.AddRange(hub == 0 ? [] : [new Edge(hub - 5, hub + 1, 1)]);
        }

        var problem = new Problem(Graph.FromEdges(6 * Wheels, [.. edges]), Objective.Pairs());
        var result = Solver.Solve(problem, options: Options(threads: 2));

        AssertProven(problem, result);
        Assert.Equal((2 * Wheels) + (Wheels - 1), result.Value);
        Assert.Contains("lemma", CertificateText.TextOf(result.Certificate));
    }

    [Theory]
    [MemberData(nameof(Kinds))]
    public void ARunThatIsStoppedCertifiesItsBoundAndGoesOnFromItsState(string kind)
    {
        var problem = SparseProblems.Of(kind, nodes: 150, reach: 6, seed: 1);
        var (result, bounds) = RunAlone(problem, threads: 1, stopsEvery: 7);

        AssertProven(problem, result);
        Assert.All(bounds.Zip(bounds.Skip(1)), pair => Assert.True(pair.Second <= pair.First + 1e-9));
    }

    [Theory]
    [InlineData("multicut")]
    [InlineData("editing")]
    public void WithoutRoomForTheRelaxationBlocksCloseMostOfTheGap(string kind)
    {
        var problem = SparseProblems.Of(kind, nodes: 2000, reach: 6, seed: 1);
        var (result, bounds) = RunAlone(problem, threads: 1, memory: 1 << 20, slices: 100);

        Assert.True(bounds[^1] - result.Value < (bounds[0] - result.Value) / 2, $"from {bounds[0]} to {bounds[^1]} for {result.Value}");
        Assert.True(result.Certificate.Verify(problem.Graph).Bound <= result.Bound + 1e-6);
    }

    [Fact]
    public void OneSeedGivesOneCourse()
    {
        var problem = SparseProblems.Of("editing", nodes: 150, reach: 6, seed: 2);
        Assert.Equal(RunAlone(problem, threads: 2).Bounds, RunAlone(problem, threads: 2).Bounds);
    }

    [Fact]
    public void OnlyLargeDenseComponentsStayPartsOfTheirOwn()
    {
        var rng = new Rng(1);
        var paths = Enumerable.Range(0, 500).SelectMany(at => Clique(100 + (4 * at), 4));
        var problem = new Problem(Graph.FromEdges(2100, [.. Clique(0, 100), .. paths]), Objective.Pairs());
        using var context = new SearchContext(problem, Options(threads: 1));

        var parts = Presolve.Run(context, Reduction.None(problem.Weights), long.MaxValue, joinsSimilar: false).Parts;

        Assert.Equal(2, parts.Length);
        Assert.Equal(Enumerable.Range(0, 100), parts[0].Component.Nodes);

        IEnumerable<Edge> Clique(int first, int size) =>
            from a in Enumerable.Range(first, size)
            from b in Enumerable.Range(first, a - first)
            select new Edge(a, b, rng.NextDouble() - 0.4);
    }

    private static SolveOptions Options(int threads) =>
        new() { Threads = threads, Certify = true, TimeLimit = TimeSpan.FromSeconds(20) };

    private static void AssertProven(Problem problem, SolveResult result)
    {
        Assert.Equal(SolveStatus.Optimal, result.Status);
        var verified = result.Certificate.Verify(problem.Graph);
        Assert.True(verified.IsOptimal, verified.Failure ?? $"only {verified.Bound} for {verified.Value}");
    }

    /// <summary>Runs the bound whatever the size, from Louvain's partition. At each stop it starts anew from its state.</summary>
    private static (SolveResult Result, List<double> Bounds) RunAlone(
        Problem problem, int threads, long memory = 1 << 30, int slices = 400, int stopsEvery = int.MaxValue)
    {
        using var context = new SearchContext(problem, Options(threads));
        context.Offer(Solver.Solve(problem, new() { Method = "louvain", Threads = 1, Restarts = 1 }).Partition.Membership);
        var kind = SparseBound.Kind with
        {
            Opening = _ => 0,
            Start = (task, saved, rng) =>
                SparseBound.Kind.Start(task with { Tree = task.Tree with { Memory = memory } }, saved, rng),
        };
        var proofs = new ProofStore(problem.Weights.Scale);
        var search = Start(Presolve.Run(context, Reduction.None(problem.Weights), long.MaxValue, joinsSimilar: false));
        List<double> bounds = [];
        for (var slice = 1; slice <= slices && !context.ShouldStop && (slice == 1 || search.CanAdvance); slice++)
        {
            search.Advance(1);
            bounds.Add(context.Bound);
            if (slice % stopsEvery == 0)
            {
                Assert.True(CertificateWriter.Write(context, search).Verify(problem.Graph).Bound <= context.Bound + 1e-9);
                search = Start(search.ToState());
                stopsEvery *= 2;
            }
        }

        context.Certificate = CertificateWriter.Write(context, search);
        return (context.ToResult("sparse"), bounds);

        BoundSearch Start(BoundState state) =>
            new(context, state, new TreeSettings(), memory, new Rng(1), proofs, [kind]);
    }
}
