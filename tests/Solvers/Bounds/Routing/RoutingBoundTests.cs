using Qmax.Heuristics.Leiden;
using Qmax.Solvers.Bounds.Routing;
using Qmax.Tests.Heuristics.Multilevel;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Bounds.Routing;

public sealed class RoutingBoundTests
{
    private static readonly CancellationToken Never = CancellationToken.None;

    [Fact]
    public void NoBoundFallsBelowTheEnumeratedOptimum()
    {
        var closed = 0.0;
        for (var seed = 0; seed < 200; seed++)
        {
            var graph = RandomGraphs.Any(seed, negative: seed % 4 == 3);
            var factor = new[] { 1, 1e-60, 1e60 }[seed % 3];
            var resolution = new[] { 1, 0.3, 1, 2.5, 0 }[seed % 5];
            graph = Graph.FromEdges(graph.NodeCount, [.. graph.Edges.Select(edge => new Edge(edge.Source, edge.Target, edge.Weight * factor))], graph.IsDirected);
            Objective objective = seed % 4 == 3 ? new CpmObjective(resolution * factor / 3) : new NewmanObjective(resolution);
            closed += CheckAgainstEnumeration(objective.Weigh(graph), seed);
        }

        Assert.InRange(closed / 200, 0.4, 1);
    }

    [Fact]
    public void NullModelsOfAnyRankGiveValidBounds()
    {
        var cases = Enumerable.Range(0, 300).Select(seed => (Seed: seed, Weights: RandomWeights.Any(seed, 2, 8))).Where(item => RoutingBound.Applies(item.Weights)).ToList();
        Assert.True(cases.Count > 80);
        cases.ForEach(item => CheckAgainstEnumeration(item.Weights, item.Seed));
    }

    [Theory]
    [InlineData(false, 12)]
    [InlineData(false, 40)]
    [InlineData(true, 12)]
    [InlineData(true, 40)]
    [InlineData(false, 200)]
    public void ComesCloseOnSparseGraphsWhateverTheGroups(bool directed, int groups)
    {
        for (var seed = 0; seed < 2; seed++)
        {
            var weights = NearlyATree(seed, 120, directed);
            var labels = Labels.Singletons(weights.NodeCount);
            new LeidenSearch(weights, new Rng(seed)).Improve(labels, Never);
            var bound = new RoutingBound(weights, new Rng(seed), labels, memory: 5 * groups * groups);
            bound.Advance(100_000_000, 1, Never);
            Assert.InRange(bound.Bound / weights.RawValue(labels), 1, groups < 20 ? 1.1 : 1.06);
        }
    }

    [Fact]
    public void ComesWithinOnePercentOnALargerSparseGraph()
    {
        var weights = NearlyATree(5, 1100, directed: false);
        var labels = Labels.Singletons(weights.NodeCount);
        new LeidenSearch(weights, new Rng(1)).Improve(labels, Never);
        var bound = new RoutingBound(weights, new Rng(1), labels);
        bound.Advance(1_000_000_000, 2, Never);
        Assert.InRange(bound.Bound / weights.RawValue(labels), 1, 1.01);
    }

    [Fact]
    public void ThreadsAndPausesDoNotChangeTheBound()
    {
        var weights = NearlyATree(1, 400, directed: false);
        var (whole, pieces) = (new RoutingBound(weights, new Rng(7)), new RoutingBound(weights, new Rng(7)));
        var first = whole.Bound;
        for (var piece = 0; piece < 10; piece++)
        {
            pieces.Advance(20_000_000, 3, Never);
        }

        whole.Advance(pieces.Work, 1, Never);
        Assert.True(whole.Bound < first);
        Assert.Equal((whole.Bound, whole.Work), (pieces.Bound, pieces.Work));
    }

    [Fact]
    public void ResumesAfterCancellation()
    {
        var bound = new RoutingBound(NearlyATree(2, 100, directed: true), new Rng(1));
        var first = bound.Bound;
        bound.Advance(long.MaxValue, 2, new CancellationToken(canceled: true));
        Assert.Equal(first, bound.Bound);
        bound.Advance(30_000_000, 2, Never);
        Assert.True(bound.Bound < first);
    }

    [Theory]
    [InlineData("blue")]
    [InlineData("gaussian-local")]
    [InlineData("signed")]
    [InlineData("signed-asym")]
    public void NullModelsThatAttractGiveValidBounds(string objective)
    {
        var attracting = 0;
        for (var seed = 0; seed < 40; seed++)
        {
            var weights = RandomProblems.Any(seed, objective, false).Weights;
            if (!weights.NullOnlyRepels)
            {
                attracting++;
                CheckAgainstEnumeration(weights, seed);
            }
        }

        Assert.True(attracting > 10, $"only {attracting} cases");
    }

    [Fact]
    public void NoPartitionIsWorthLessUnderTheRepellingWeights()
    {
        var paying = 0;
        for (var seed = 0; seed < 300; seed++)
        {
            // Merged nodes have unequal sizes, and random vectors have both signs in both factors.
            var name = new[] { "blue", "gaussian-local", "signed" }[seed % 3];
            var weights = seed % 4 == 3 ? RandomWeights.Any(seed, 2, 7) : RandomProblems.Any(seed, name, false).Weights;
            var count = Math.Min(weights.NodeCount, 6);
            weights = weights.Aggregate([.. Enumerable.Range(0, weights.NodeCount).Select(node => node % count)], count);
            var guide = Enumerable.Range(0, count).Select(node => seed % 5 == 0 ? node % 2 : 0).ToArray();

            var replacements = RepellingWeights.Of(weights, guide).ToList();
            foreach (var repelling in replacements)
            {
                Assert.All(repelling.Field.Concat(repelling.Mass), factor => Assert.True(factor >= 0));
                Assert.All(
                    Enumeration.Partitions(count),
                    labels => Assert.True(repelling.RawValue(labels) >= weights.RawValue(labels), $"seed {seed}"));
            }

            paying += replacements[0].Links.Values.SequenceEqual(weights.Links.Values) ? 0 : 1;
        }

        Assert.True(paying > 50, $"links paid in only {paying} cases");
    }

    [Fact]
    public void LinksPayForMostOfTheAttractionBetweenLeaves()
    {
        // A ring of hubs with five leaves each. Under blue, all the leaves attract each other.
        const int Hubs = 60;
        var ring = Enumerable.Range(0, 3 * Hubs).Select(at => new Edge(at / 3, ((at / 3) + 1 + (at % 3)) % Hubs, 1));
        var leaves = Enumerable.Range(0, 5 * Hubs).Select(leaf => new Edge(leaf / 5, Hubs + leaf, 1));
        var weights = Objective.Blue().Weigh(Graph.FromEdges(6 * Hubs, [.. ring, .. leaves]));
        var labels = Labels.Singletons(weights.NodeCount);
        new LeidenSearch(weights, new Rng(1)).Improve(labels, Never);
        var bound = new RoutingBound(weights, new Rng(1), labels);
        bound.Advance(200_000_000, 1, Never);

        var allAttraction = weights.Constant + weights.AttractingPairs().Sum(pair => pair.Weight);
        var value = weights.RawValue(labels);
        Assert.InRange(bound.Bound - value, 0, (allAttraction - value) / 3);
    }

    [Fact]
    public void AFlowGoesOnOnlyUnderTheWeightsThatItWasMadeFor()
    {
        var weights = NearlyATree(1, 120, directed: false);
        var lighter = weights with { Field = [.. weights.Field.Select(factor => factor / 50)] };
        var labels = Labels.Singletons(weights.NodeCount);
        new LeidenSearch(weights, new Rng(1)).Improve(labels, Never);
        var first = new RoutingBound(weights, new Rng(1), labels);
        first.Advance(50_000_000, 1, Never);

        Assert.True(BoundAfter(weights, first.ToState()) < BoundAfter(weights, null));
        Assert.Equal(BoundAfter(lighter, null), BoundAfter(lighter, first.ToState()));

        double BoundAfter(PairWeights later, RoutingState state)
        {
            var bound = new RoutingBound(later, new Rng(2), labels);
            if (state is not null)
            {
                bound.Resume(state);
            }

            bound.Advance(5_000_000, 1, Never);
            return bound.Bound;
        }
    }

    [Fact]
    public void RefusesWeightsWithoutANullModel()
    {
        var weights = Objective.Pairs().Weigh(RandomGraphs.Uniform(1, 10, 0.5));
        Assert.False(RoutingBound.Applies(weights));
        Assert.Throws<ArgumentException>(() => new RoutingBound(weights, new Rng(1)));
    }

    /// <summary>Returns the share of the first gap that was closed.</summary>
    private static double CheckAgainstEnumeration(PairWeights weights, int seed)
    {
        var optimum = Enumeration.Partitions(weights.NodeCount).Max(labels => weights.RawValue(labels));

        // Little memory forces nodes into groups.
        var groups = seed % 7 < 3 ? weights.NodeCount : seed % 7 - 2;
        var bound = new RoutingBound(weights, new Rng(seed), memory: 5 * groups * groups);
        var first = bound.Bound;
        for (var step = 0; step < 5; step++)
        {
            var before = bound.Bound;
            bound.Advance(1_000_000, 1, Never);
            Assert.True(bound.Bound >= optimum && bound.Bound <= before, $"seed {seed}: {bound.Bound} after {before}, optimum {optimum}");
        }

        return first - optimum > 1e-9 * weights.Unit() ? (first - bound.Bound) / (first - optimum) : 0.5;
    }

    private static PairWeights NearlyATree(int seed, int nodes, bool directed)
    {
        var random = new Random(seed);
        var edges = Enumerable.Range(1, nodes - 1).Concat(Enumerable.Range(1, nodes / 10).Select(_ => random.Next(1, nodes)))
            .Select(node => (Node: node, Other: random.Next(Math.Max(0, node - 12), node), Weight: 0.5 + random.NextDouble()))
            .Select(link => random.Next(2) == 0 ? new Edge(link.Node, link.Other, link.Weight) : new Edge(link.Other, link.Node, link.Weight));
        return new NewmanObjective(1).Weigh(Graph.FromEdges(nodes, [.. edges], directed));
    }
}
