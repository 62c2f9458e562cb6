using Qmax.Solvers;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Assigning;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

public sealed class AssignmentTreeTests
{
    /// <summary>A cut into at most four communities, under any mix of the other rules.</summary>
    internal static Problem Any(int seed)
    {
        var other = CapacityTreeTests.Any(seed, maxNodes: seed % 5 == 0 ? 9 : 7);
        var nodes = other.Graph.NodeCount;
        var rules = other.Constraints with { MaxCommunities = Math.Max(2, other.Constraints.MaxCommunities ?? (2 + (seed % 3))) };
        return new Problem(RandomGraphs.Any(~seed, nodes, nodes), Objective.Cut(), rules);
    }

    /// <summary>Runs the assignment tree with no heuristic, for so many of its smallest steps.</summary>
    internal static SolveResult Run(
        Problem problem, int threads = 1, bool resumes = false, int steps = int.MaxValue, Partition start = null)
    {
        var kind = AssignmentTree.Kind with
        {
            Opening = task => AssignmentTree.Kind.Opening(task) is null ? null : 1,
            Start = (task, _, rng) => new Stepwise(saved => AssignmentTree.Kind.Start(task, saved, rng), resumes, steps),
        };
        using var context = new SearchContext(problem, Unhurried.Options with { Threads = threads, Certify = true });
        context.Offer(start is null ? new int[problem.Graph.NodeCount] : start.Membership);
        var parts = Presolve.Run(context, Reduction.Of(problem.Weights, context.Step, default), long.MaxValue);
        var proofs = new ProofStore(problem.Weights.Scale);
        var search = new BoundSearch(context, parts, new(), memory: 1L << 31, new Rng(1), proofs, [kind]);
        search.Advance(1);
        context.Certificate = context.Best is null ? null : CertificateWriter.Write(context, search);
        return context.ToResult("assignment");
    }

    [Fact]
    public void ItAgreesWithEnumerationAlsoWhenResumedAfterEachStep()
    {
        var (proofs, infeasible) = (0, 0);
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = Any(seed);
            if (Qmax.Solvers.Bounds.CommunityLimits.Of(problem.Constraints, problem.Graph.NodeCount).MaxCommunities > 1)
            {
                var result = Run(problem, threads: 1 + (seed % 3), resumes: seed % 4 < 2);

                ProofAssertions.AssertSolved(problem, result);
                proofs += result.Certificate is { } proof && CertificateText.TextOf(proof).Contains("assignment") ? 1 : 0;
                infeasible += result.Status == SolveStatus.Infeasible ? 1 : 0;
            }
        }

        Assert.True(proofs > 100 && infeasible > 30, $"{proofs} proofs, and {infeasible} without a partition");
    }

    /// <summary>A set of a cells has at least 2√a edges to the rest of a grid, or a whole side's if that is fewer.</summary>
    [Theory]
    [InlineData(10, 2, 10)]
    [InlineData(6, 4, 12)]
    public void AGridIsCutAlongStraightLines(int side, int parts, int cut)
    {
        var problem = Grid(side, parts);

        var result = Solver.Solve(problem, Unhurried.Options with { Certify = true, Threads = 2 });

        Assert.Equal((SolveStatus.Optimal, -cut), (result.Status, result.Value));
        Assert.True(result.Certificate.Verify(problem.Graph).IsExact);
    }

    [Fact]
    public void ASearchThatStopsEarlyCertifiesItsLastPass()
    {
        var problem = Grid(6, 3);
        Partition stripes = new([.. Enumerable.Range(0, 36).Select(cell => cell / 12)]);

        var result = Run(problem, steps: 30, start: stripes);

        var verified = result.Certificate.Verify(problem.Graph);
        Assert.Equal((null, "assignment"), (verified.Failure, result.BoundBy));
        Assert.InRange(verified.Bound.Value, -9, -1);
    }

    [Fact]
    public void ASeedAndAThreadCountGiveOneProof() => Assert.Equal(
        CertificateText.TextOf(Run(Grid(6, 3), threads: 3).Certificate),
        CertificateText.TextOf(Run(Grid(6, 3), threads: 3).Certificate));

    private static Problem Grid(int side, int parts)
    {
        var cells = Enumerable.Range(0, side * side);
        Edge[] edges =
        [
            .. cells.Where(cell => cell % side > 0).Select(cell => new Edge(cell - 1, cell)),
            .. cells.Skip(side).Select(cell => new Edge(cell - side, cell)),
        ];
        var rules = new PartitionConstraints { MaxCommunities = parts, Balance = 0, Connected = true };
        return new Problem(Graph.FromEdges(side * side, edges), Objective.Cut(), rules);
    }

    /// <summary>Takes all its steps in one turn, so that the tree over pairs gets none.</summary>
    private sealed class Stepwise(Func<BinaryReader, IPartBound> start, bool resumes, int steps) : IPartBound
    {
        private IPartBound _bound = start(null);

        public double Bound => _bound.Bound;

        public long Work => 1;

        public long Bytes => 0;

        public void Advance(long work, int threads, CancellationToken token)
        {
            for (var step = 0; step < steps && _bound.CanAdvance; step++)
            {
                _bound.Advance(1, threads, token);
                _bound = resumes ? start(new BinaryReader(new MemoryStream(SealedFile.BytesOf(Save)))) : _bound;
            }
        }

        public byte[] Proof() => _bound.Proof();

        public void Save(BinaryWriter writer) => _bound.Save(writer);
    }
}
