using Qmax.Models.Formats;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Tree;
using static Qmax.Tests.Solvers.Search.ProofAssertions;

namespace Qmax.Tests.Solvers.Search.Checkpoints;

public class StateFormatTests
{
    [Theory]
    [MemberData(nameof(AutoMethodTests.Kinds), MemberType = typeof(AutoMethodTests))]
    public void ATreeThatIsStoredAndReadAfterEverySliceAgreesWithEnumeration(string objective, bool constrained)
    {
        var branchings = 0L;
        for (var seed = 300; seed < 325; seed++)
        {
            var problem = RandomProblems.Any(seed, objective, constrained);
            using var context = new SearchContext(problem, new SolveOptions { Threads = 1 + (seed % 3), Certify = true });
            var settings = new TreeSettings { MostRounds = 1 + (seed % 4), RoundsSolutions = false };
            var search = Begin(context, settings, joins: true);
            List<double> bounds = [];
            do
            {
                search.Advance(1);
                var before = search.Bound;
                search = Restore(context, search.ToState(), settings, search.Proofs);
                Assert.InRange(search.Bound, before - 1e-12, before);
                bounds.Add(search.Bound);
            }
            while (search.CanAdvance && !context.ShouldStop);

            context.Certificate = context.Best is null ? null : CertificateWriter.Write(context, search);
            AssertSolved(problem, context.ToResult("tree"), bounds);
            branchings += search.Parts.Sum(part => part.Tree.Branchings);
        }

        Assert.True(branchings > 0 || objective == "barber", "no tree branched");
    }

    [Fact]
    public void ABoundThatItsMultipliersDoNotProveIsRefused()
    {
        using var context = new SearchContext(HardProblems.Pairs(), new SolveOptions { Threads = 1 });
        var settings = new TreeSettings();
        var search = Begin(context, settings);
        search.Advance(1);
        var state = search.ToState();
        Restore(context, state, settings, search.Proofs);

        state.Parts[0].Tree.Open[0].Proof.Bound -= 1e-3;

        Assert.Throws<InvalidDataException>(() => Restore(context, state, settings, search.Proofs));
    }

    [Fact]
    public void AFinishedTreeLeavesOnlyItsRootInMemory()
    {
        using var context = new SearchContext(HardProblems.Pairs(), new SolveOptions { Threads = 1 });
        var search = Begin(context, new TreeSettings { MostRounds = 20 });
        var tree = search.Parts.Single().Tree;
        while (!tree.IsComplete)
        {
            tree.Advance(1, threads: 1, default);
            Assert.InRange(tree.Proof.Preorder().Count(node => node.Multipliers is not null), 0, 1);
        }

        Assert.True(tree.Branchings > 10);
        Assert.NotNull(Assert.Single(tree.Proof.Preorder()).Whole);
    }

    [Fact]
    public void WeightsAndRulesComeBackAsTheyWere()
    {
        for (var seed = 0; seed < 100; seed++)
        {
            var problem = seed % 4 == 0 ? RandomProblems.Layered(seed, true) : RandomProblems.Constrained(seed, 6);
            using var reader = ReaderOf(writer =>
            {
                writer.WriteWeights(problem.Weights);
                writer.WriteRules(problem.Constraints);
            });
            var read = new Problem(reader.ReadWeights(0), reader.ReadRules());

            foreach (var partition in Enumeration.Partitions(problem.Graph.NodeCount).Take(300).Select(x => new Partition(x)))
            {
                Assert.Equal(problem.Score(partition), read.Score(partition));
                Assert.Equal(problem.Constraints.Allows(partition), read.Constraints.Allows(partition));
            }
        }
    }

    [Fact]
    public void TheEstimateDoublesWithEachDropThatAGapNeeds()
    {
        double[] drops = [.. Enumerable.Repeat(2.0, 20)];

        // The last node is cut off already.
        Assert.Equal(8 + 2, TreeSize.Estimate(drops, [6, 2, -1]), 1e-6);
        Assert.Equal(double.NaN, TreeSize.Estimate(drops[..3], [6]));
        Assert.Equal(0, TreeSize.Estimate([], []));
    }

    private static BoundSearch Begin(SearchContext context, TreeSettings settings, bool joins = false)
    {
        context.Offer(new int[context.Weights.NodeCount]);
        var presolved = Presolve.Run(context, Reduction.Of(context.Weights, context.Step, default), long.MaxValue, joins);
        return new BoundSearch(context, presolved, settings, 1L << 31, new Rng(1), new ProofStore(context.Weights.Scale), kinds: []);
    }

    private static BoundSearch Restore(SearchContext context, BoundState state, TreeSettings settings, ProofStore proofs)
    {
        using var reader = ReaderOf(writer => writer.WriteBounds(state));
        var read = reader.ReadBounds(context.Weights, AppendFile.Scratch(Path.GetTempPath()));
        return new BoundSearch(context, read, settings, 1L << 31, new Rng(2), proofs, kinds: []);
    }

    private static BinaryReader ReaderOf(Action<BinaryWriter> write) => new(new MemoryStream(SealedFile.BytesOf(write)));
}
