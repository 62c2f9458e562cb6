using Qmax.Models.Certificates;
using Qmax.Models.Certificates.Communities;
using Qmax.Models.Certificates.Definitions;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Communities;
using Qmax.Solvers.Search.Tree;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Bounds.Communities;

/// <summary>The exact searches must be complete under any prices, however poor.</summary>
public sealed class CommunitySearchTests
{
    [Theory]
    [InlineData(15, 15, 40)]
    [InlineData(17, 6, 20)]
    [InlineData(70, 3, 3)]
    [InlineData(128, 2, 3)]
    public void SolverAndCheckerListExactlyTheProfitableSets(int nodes, int maxSize, int seeds)
    {
        var listed = 0;
        for (var seed = 0; seed < seeds; seed++)
        {
            var rng = new Rng(seed);
            var rules = new PartitionConstraints
            {
                MinSize = 1 + rng.Next(2),
                MaxSize = maxSize,
                CannotLink = [(0, 1), (2, nodes - 1)],
            };
            var problem = new Problem(Signed(nodes, rng), Objective.Pairs(), rules);

            // Negative prices let sets profit in spite of weights that saturate.
            var typical = 1500 / nodes * (1 + rng.Next(8));
            var prices = new int[nodes].Select(_ => seed % 5 == 4 ? rng.Next(9000) - 6000 : rng.Next(typical)).ToArray();
            var expected = Profitable(problem, prices).Order().ToList();
            listed += expected.Count;

            Assert.Equal(expected, ListedBySolver(problem, prices));
            Assert.Equal(expected, ListedByChecker(problem, prices, threads: 1 + (seed % 3)));
        }

        Assert.True(listed > 100);
    }

    /// <summary>The trees are deep enough for branches to look ahead, and to outlive their preferences.</summary>
    [Theory]
    [InlineData(1)]
    [InlineData(14)]
    public void SolverAndCheckerListTheSameSetsWhereEnumerationCannot(int minSize)
    {
        var rng = new Rng(1);
        var problem = new Problem(Signed(56, rng, forbids: false), Objective.Pairs(), new() { MinSize = minSize });
        int[] prices = [.. new int[56].Select(_ => 175 + rng.Next(300))];

        var listed = ListedBySolver(problem, prices);

        Assert.InRange(listed.Count, 100, 100_000);
        Assert.Equal(listed, ListedByChecker(problem, prices, threads: 2));
    }

    [Fact]
    public void SurchargesBoundEverySetAndStayWithinTheGainsRange()
    {
        var rng = new Rng(1);
        var weights = Rounded(new Problem(Signed(12, rng), Objective.Pairs()));
        var sets = new int[200].Select((_, at) => Community.Of((UInt128)(1 + rng.Next(4095)), 1 + rng.Next(500 * (at + 1)))).ToList();
        var surcharges = new Surcharges(weights, [.. new int[12].Select(_ => rng.Next(100))]);

        surcharges.Add(sets[..5]);
        Assert.Equal(0, surcharges.Flat);
        surcharges.Add(sets[5..]);

        Assert.True(surcharges.Flat > 0);
        Assert.All(sets, set => Assert.True(set.Profit <= surcharges.Flat + set.Members.Nodes().Sum(node => surcharges[node])));
        Assert.All(weights.All.Nodes(), node => Assert.InRange(surcharges[node], 0, weights.Headroom[node]));
    }

    [Fact]
    public void PricesThatMakeEverySetProfitableAreRejected()
    {
        var problem = new Problem(Signed(24, new Rng(1), forbids: false), Objective.Pairs());

        var error = Assert.ThrowsAny<Exception>(() => ListedByChecker(problem, [.. Enumerable.Repeat(-9000, 24)], threads: 2));

        Assert.Equal("the prices leave too many sets", error.Message);
    }

    [Theory]
    [InlineData(0, true)]
    [InlineData(1_000_000, false)]
    public void APlannerSaysWhenNoListFits(int mostListed, bool isTooLong)
    {
        // All sets of nodes without any weight are equally good.
        var weights = Rounded(new Problem(Graph.FromEdges(12, [new Edge(0, 1, 1000)]), Objective.Pairs()));
        var planner = new Planner(weights, step: 1, mostListed, new Rng(1));

        var plan = planner.Plan(proven: 1002, goal: () => 999, spent: 0).Last();

        Assert.Equal((isTooLong, isTooLong), (plan is null, planner.IsListTooLong));
    }

    [Fact]
    public void AStageMeetsEachPartitionAtItsLevelOnce()
    {
        var met = 0;
        for (var seed = 0; seed < 150; seed++)
        {
            var rng = new Rng(seed);
            var rules = new PartitionConstraints { MinSize = 1 + (seed % 4 / 3), MaxSize = 3 + rng.Next(6) };
            var problem = new Problem(Signed(8, rng), Objective.Pairs(), rules);
            var weights = Rounded(problem);
            var values = Enumeration.Partitions(8).Where(labels => rules.Allows(new Partition(labels)))
                .Select(labels => (long)problem.Weights.RawValue(labels)).OrderDescending().ToList();
            var level = values[rng.Next(20)];
            int[] prices = [.. new int[8].Select(_ => (int)(level / 8) - 100 + rng.Next(200))];
            prices[0] -= (int)Math.Max(0, prices.Sum() - level + 1);

            var stage = new Stage(weights, StageState.Of(new StagePlan(level, prices, Cost: 0)));
            List<long> found = [];
            while (!stage.IsDone)
            {
                var partitions = stage.Advance(work: 200, threads: 1 + rng.Next(3), default);
                found.AddRange(partitions.Select(sets => sets.Sum(set => weights.WeightOf(set.Nodes()))));
            }

            Assert.Equal(values.TakeWhile(value => value >= level), found.OrderDescending());
            met += found.Count;
        }

        Assert.True(met > 1000);
    }

    [Fact]
    public void ASampleForetellsTheWorkOfPricing()
    {
        var problem = new Problem(Signed(40, new Rng(1), forbids: false), Objective.Pairs());
        var (weights, prices) = (Rounded(problem), Enumerable.Repeat(400, 40).ToArray());
        var pricing = new ExactPricing(weights, prices);
        pricing.Prepare(weights.All, cut: 0);
        pricing.Turn(39, new Surcharges(weights, prices));

        var (sampled, _) = Walks.Estimate([pricing.Open(39)], pricing, width: 256, long.MaxValue, new Rng(2), default);
        var walked = pricing.Walk([pricing.Open(39)], long.MaxValue, default);

        Assert.InRange(sampled / walked, 0.5, 2);
    }

    private static RoundedWeights Rounded(Problem problem) =>
        new(WholeProblem.Origin(problem.Weights, problem.Constraints).Problem, unit: 1);

    private static List<(UInt128, long)> ListedBySolver(Problem problem, int[] prices)
    {
        var pricing = new ExactPricing(Rounded(problem), prices);
        pricing.Prepare(NodeSets.Below(prices.Length), cut: 0);
        Assert.True(pricing.FindAll(long.MaxValue, out _, default));
        return [.. pricing.Found.Select(found => (found.Members, found.Profit)).Order()];
    }

    private static List<(UInt128, long)> ListedByChecker(Problem problem, int[] prices, int threads)
    {
        var exact = Definition.Apply("pairs", problem.Graph, Rational.Of(1), Rational.Of(0));
        var root = RuleChecker.RootCase(problem.Constraints, exact.Problem, problem.Graph);
        var rounded = new RoundedCase(root, new Rational(exact.Divisor, 1), [.. prices.Select(price => (long)price)]);
        var sets = new ProfitableSets(rounded, threads, default).List(NodeSets.Below(prices.Length), cut: 0);
        return [.. sets.Select(set => (set.Blocks, set.Profit)).Order()];
    }

    /// <summary>Whole weights that fit without rounding. A few repel as strongly as sixteen bits allow.</summary>
    private static Graph Signed(int nodes, Rng rng, bool forbids = true)
    {
        var most = 8000 / nodes;
        var edges =
            from a in Enumerable.Range(0, nodes)
            from b in Enumerable.Range(0, a)
            select new Edge(b, a, forbids && rng.Next(12) == 0 ? -17000 : rng.Next(2 * most) - most);
        return Graph.FromEdges(nodes, [.. edges]);
    }

    private static List<(UInt128, long)> Profitable(Problem problem, int[] prices)
    {
        var rules = problem.Constraints;
        List<(UInt128, long)> sets = [];
        Extend([], 0, 0);
        return sets;

        void Extend(int[] members, UInt128 bits, long profit)
        {
            if (profit > 0 && members.Length >= rules.MinSize)
            {
                sets.Add((bits, profit));
            }

            for (var node = members is [.., var last] ? last + 1 : 0; node < prices.Length; node++)
            {
                if (members.Length < rules.MaxSize && !members.Any(member => rules.CannotLink.Contains((member, node))))
                {
                    var gain = (long)members.Sum(member => problem.Weights[member, node]) - prices[node];
                    Extend([.. members, node], bits | (UInt128.One << node), profit + gain);
                }
            }
        }
    }
}
