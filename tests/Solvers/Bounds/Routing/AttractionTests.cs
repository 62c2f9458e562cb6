using Qmax.Solvers.Bounds.Routing;
using Qmax.Tests.Heuristics.Multilevel;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Bounds.Routing;

/// <summary>The steps that let routing serve a null model that attracts, each against enumeration.</summary>
public sealed class AttractionTests
{
    private const int Cases = 400;

    [Fact]
    public void NoPartitionWithoutAMajorityIsWorthLessUnderTheRepellingWeights()
    {
        var paying = 0;
        for (var seed = 0; seed < Cases; seed++)
        {
            var (weights, repelling) = Case(seed);
            Assert.All(repelling.Weights.Field.Concat(repelling.Weights.Mass), factor => Assert.True(factor >= 0));
            var covered = Enumeration.Partitions(weights.NodeCount).Where(labels => !HasMajority(repelling.Halved, labels));
            Assert.All(covered, labels => Assert.True(repelling.Weights.RawValue(labels) >= weights.RawValue(labels), $"seed {seed}"));
            paying += repelling.Weights.Links.Values.SequenceEqual(weights.Links.Values) ? 0 : 1;
        }

        Assert.True(paying > 50, $"links paid in only {paying} cases");
    }

    [Fact]
    public void TheMajoritysExcessCoversEveryPartitionUnderAnyFlow()
    {
        var (needed, close) = (0, 0);
        for (var seed = 0; seed < Cases; seed++)
        {
            var (weights, repelling) = Case(seed);
            if (repelling.Halved is null)
            {
                continue;
            }

            var flow = RandomFlow(repelling.Weights, new Random(seed));
            var sigma = new[] { 1, 0.7, 3, 0, 20 }[seed % 5];
            var majority = new MajorityCase(repelling.Halved, repelling.Weights);
            Assert.True(majority.Search(flow, sigma).Sum() > 0);

            var routed = repelling.Weights;
            var greatest = Enumeration.Partitions(weights.NodeCount)
                .Max(labels => weights.RawValue(labels) - routed.RawValue(labels) - Unused(routed, flow, sigma, labels));
            Assert.True(majority.Excess >= greatest, $"seed {seed}: {majority.Excess} is below {greatest}");
            needed += greatest > 0 ? 1 : 0;
            close += greatest > 0.8 * majority.Excess ? 1 : 0;
        }

        Assert.True(needed > 20 && close > 5, $"{needed} cases needed an excess, and {close} most of it");
    }

    [Fact]
    public void TheRichestSetIsThatOfEnumerationUnderChangingEarnings()
    {
        const int Nodes = 8;
        for (var seed = 0; seed < 60; seed++)
        {
            var random = new Random(seed);
            var links = Objective.Pairs().Weigh(RandomGraphs.Uniform(seed, Nodes, 0.4)).Links;
            var draws = links.Values.Select(_ => random.Next(4) * random.NextDouble());
            var tolls = new SparseMatrix(links.Offsets, links.Columns, [.. draws]);
            var sets = new RichestSet(tolls);
            for (var search = 0; search < 3; search++)
            {
                double[] earnings = [.. Enumerable.Range(0, Nodes).Select(_ => (6 * random.NextDouble()) - 3)];
                Assert.True(sets.Search(earnings, enough: 0, tolerance: 0).Sum() > 0);

                var richest = Enumerable.Range(0, 1 << Nodes).Max(set => Kept(tolls, earnings, node => ((set >> node) & 1) == 1));
                Assert.InRange(sets.Bound - richest, 0, 1e-6);
                Assert.Equal(richest, Kept(tolls, earnings, sets.Holds), 1e-6);
            }
        }
    }

    /// <summary>Merged nodes have unequal sizes, and random vectors have both signs in both factors.</summary>
    private static (PairWeights Weights, RepellingWeights Repelling) Case(int seed)
    {
        var name = new[] { "blue", "gaussian-local", "signed" }[seed % 3];
        var weights = seed % 4 == 3 ? RandomWeights.Any(seed, 2, 7) : RandomProblems.Any(seed, name, false).Weights;
        var count = Math.Min(weights.NodeCount, 6);
        weights = weights.Aggregate([.. Enumerable.Range(0, weights.NodeCount).Select(node => node % count)], count);
        var guide = Enumerable.Range(0, count).Select(node => seed % 7 == 0 ? node % 2 : 0).ToArray();
        return (weights, new RepellingWeights(weights, guide));
    }

    private static bool HasMajority(RaisedTerm term, int[] labels) =>
        term is not null
        && labels.Zip(term.G).GroupBy(node => node.First).Any(members => 2 * members.Sum(node => node.Second) > term.G.Sum());

    /// <summary>Any loads and usages, symmetric as a router's. Two nodes share a group, and some groups are closed.</summary>
    private static RoutedFlow RandomFlow(PairWeights weights, Random random)
    {
        var count = weights.NodeCount;
        var groups = count - 1;
        var open = Math.Max(0, groups - random.Next(3));
        double[] draws = [.. Enumerable.Range(0, count * count).Select(_ => random.Next(3) * random.NextDouble())];
        var loads = Enumerable.Range(0, count)
            .SelectMany(node => weights.Links.ColumnsOf(node).ToArray().Select(other => Draw(node, other)));
        var usage = Enumerable.Range(0, open * open).Select(at => Usage(at / open, at % open));
        int[] groupOf = [.. Enumerable.Range(0, count).Select(node => Math.Min(node, groups - 1))];
        return new RoutedFlow(groupOf, open, [.. loads], [.. draws.Take(groups)], [.. usage], Profit: 0, Additions: 0);

        double Draw(int a, int b) => draws[(Math.Min(a, b) * count) + Math.Max(a, b)];

        float Usage(int a, int b) => a == b || Draw(a, b) > 1.7 ? float.PositiveInfinity : (float)Draw(a, b);
    }

    /// <summary>What a partition loses beyond the routed loss: the unused weight of its cut links and joined pairs.</summary>
    private static double Unused(PairWeights weights, RoutedFlow flow, double sigma, int[] labels)
    {
        var unused = 0.0;
        for (var a = 0; a < weights.NodeCount; a++)
        {
            for (var entry = weights.Links.Offsets[a]; entry < weights.Links.Offsets[a + 1]; entry++)
            {
                var spare = Math.Max(0, weights.Links.Values[entry] - (sigma * weights.Unit() * flow.LinkLoads[entry]));
                unused += labels[a] == labels[weights.Links.Columns[entry]] ? 0 : spare / 2;
            }

            foreach (var b in Enumerable.Range(0, a).Where(b => labels[a] == labels[b]))
            {
                var (groupA, groupB) = (flow.GroupOf[a], flow.GroupOf[b]);
                var outer = Math.Max(groupA, groupB) < flow.OpenCount ? flow.UsageFrom(groupA)[groupB] : 0;
                var usage = groupA == groupB ? flow.InnerUsage[groupA] : outer;
                unused += Math.Max(0, 1 - (sigma == 0 ? 0 : sigma * usage)) * weights.Null(a, b);
            }
        }

        return unused;
    }

    private static double Kept(SparseMatrix tolls, double[] earnings, Func<int, bool> holds) =>
        Enumerable.Range(0, tolls.Size).Where(holds)
            .Sum(node => earnings[node] - Enumerable.Range(0, tolls.Size).Where(other => !holds(other)).Sum(other => tolls[node, other]));
}
