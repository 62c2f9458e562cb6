using Qmax.Solvers;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Stages;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search.Stages;

public sealed class CommunityPartTests
{
    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ItAgreesWithEnumerationUnderEachObjectiveAndItsRules(bool constrained)
    {
        var (objectives, proofs) = (new HashSet<string>(), 0);
        for (var seed = 0; seed < 250; seed++)
        {
            var drawn = constrained ? RandomProblems.Constrained(seed) : RandomProblems.Free(seed, maxNodes: 8);
            var rules = drawn.Constraints with { MinCommunities = null, MaxCommunities = null };
            var problem = new Problem(drawn.Graph, drawn.Objective, rules);
            if (Conflicts.Find(problem) is not null)
            {
                continue;
            }

            var (result, bounds) = Alone(problem, threads: 1 + (seed % 2));
            ProofAssertions.AssertSolved(problem, result, bounds);
            if (result.Certificate is not null && CertificateText.TextOf(result.Certificate).Contains("\ncommunities"))
            {
                objectives.Add(problem.Objective.Name);
                proofs++;
            }
        }

        Assert.Equal(Objective.Names.Order(), objectives.Order());
        Assert.True(proofs > 50, $"only {proofs} proofs");
    }

    [Theory]
    [InlineData(null)]
    [InlineData(11)]
    public void ItProvesAHardProblemThoughItIsSavedAndResumedAllTheWay(int? maxSize)
    {
        var problem = new Problem(HardProblems.Dense(), Objective.Pairs(), new() { MaxSize = maxSize });
        var known = Solver.Solve(problem, new SolveOptions { Threads = 1 });

        var (result, _) = Alone(problem, threads: 2, known.Partition);

        Assert.Equal((SolveStatus.Optimal, known.Value), (result.Status, result.Value));
        Assert.All([1, 3], threads => Assert.Equal(known.Value, result.Certificate.Verify(problem.Graph, threads).Bound));
        Assert.Contains("\ncommunities", CertificateText.TextOf(result.Certificate));
    }

    [Fact]
    public void ItDeclinesRulesThatItsCommunitiesDoNotKnow()
    {
        PartitionConstraints[] others = [new() { MaxCommunities = 3 }, new() { MinCommunities = 9 }, new() { Connected = true }];
        Assert.All(others, rules =>
        {
            List<long?> openings = [];
            var asked = CommunityPart.Kind with { Opening = task => Note(CommunityPart.Kind.Opening(task)) };
            using var context = new SearchContext(new Problem(HardProblems.Dense(), Objective.Pairs(), rules), new());
            _ = Search(context, asked);
            Assert.Equal([null], openings);

            long? Note(long? opening)
            {
                openings.Add(opening);
                return opening;
            }
        });
    }

    private static BoundSearch Search(SearchContext context, BoundKind kind)
    {
        var weights = context.Weights;
        var presolved = Presolve.Run(context, Reduction.Of(weights, context.Step, default), long.MaxValue);
        return new BoundSearch(context, presolved, new(), 1L << 31, new Rng(1), new ProofStore(weights.Scale), [kind]);
    }

    /// <summary>Runs the bound without any heuristic, ahead of the tree.</summary>
    internal static (SolveResult Result, List<double> Bounds) Alone(Problem problem, int threads, Partition start = null)
    {
        var options = new SolveOptions { Threads = threads, Certify = true, TimeLimit = TimeSpan.MaxValue };
        using var context = new SearchContext(problem, options);
        context.Offer(start is null ? Labels.Singletons(problem.Graph.NodeCount) : start.Membership);
        var kind = CommunityPart.Kind with { Opening = _ => 0, Start = (task, _, rng) => new Resumed(task, rng) };
        var search = Search(context, kind);
        List<double> bounds = [];
        for (var part = 0; part <= search.Parts.Count; part++)
        {
            search.Advance(1);
            bounds.Add(context.Bound);
        }

        context.Certificate = context.Best is null ? null : CertificateWriter.Write(context, search);
        return (context.ToResult("communities"), bounds);
    }

    /// <summary>Goes to the end in one turn. During each stage, it goes on from its saved state again and again.</summary>
    private sealed class Resumed(PartTask task, Rng rng) : IPartBound
    {
        private IPartBound _bound = CommunityPart.Kind.Start(task, null, rng);

        public double Bound => _bound.Bound;

        public long Work => _bound.Work;

        public long Bytes => _bound.Bytes;

        public void Advance(long work, int threads, CancellationToken token)
        {
            // The covers of one first choice start again after a resumption, so the slices grow.
            for (var slice = 100L; _bound.CanAdvance; slice += slice / 16)
            {
                _bound.Advance(slice, threads, token);
                if (_bound.Size.EndsWith("communities") || !_bound.CanAdvance)
                {
                    var saved = new BinaryReader(new MemoryStream(SealedFile.BytesOf(_bound.Save)));
                    _bound = CommunityPart.Kind.Start(task, saved, rng);
                }
            }
        }

        public byte[] Proof() => _bound.Proof();

        public void Save(BinaryWriter writer) => _bound.Save(writer);
    }
}
