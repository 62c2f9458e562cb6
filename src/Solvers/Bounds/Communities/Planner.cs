namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Chooses the level and the prices of the next stage by sampling its cost.</summary>
/// <remarks>
/// A stage proves nothing until it ends, and its cost grows quickly as its level falls. So each goes as far as a few
/// times the cost of a short step allows.
/// </remarks>
/// <param name="weights">The problem.</param>
/// <param name="step">The objective's step in whole units, or 1. Levels between two steps prove nothing more.</param>
/// <param name="mostListed">The communities that a list may hold.</param>
/// <param name="rng">Seeds the walks and the samples.</param>
internal sealed class Planner(RoundedWeights weights, long step, long mostListed, Rng rng)
{
    /// <summary>A stage may cost so many times the shortest step and all work before it.</summary>
    private const double Stride = 4;

    /// <summary>Sampling may take this share of the cost that it foretells, or of all planning so far.</summary>
    private const double ShareOfStage = 0.01;
    private const double ShareOfPlanning = 0.5;
    private const long LeastBudget = 40_000_000;

    /// <summary>The walks' share of a stage that is out of reach would put off every forecast.</summary>
    private const double MostWalking = 2e10;

    private const long WorkPerCommunity = 6000;

    /// <summary>The branches that are kept of each level of a tree. A dear search is sampled again with more.</summary>
    private const int LeastSample = 256;
    private const int MostSample = 16384;

    private readonly ColumnGeneration _columns = new(weights, mostListed, rng);
    private long _sampled;
    private bool _hasListOverflowed;

    public long Work => _columns.Work + _sampled;

    public int Columns => _columns.Master.Known.Count;

    /// <summary>What the stage that ends the proof would cost, by the last plan that could tell.</summary>
    public double? GoalCost { get; private set; }

    /// <summary>Whether even the shortest step has more communities than a list may hold.</summary>
    public bool IsListTooLong { get; private set; }

    /// <summary>Ends a step early. The plans from such a step are worthless.</summary>
    public CancellationToken Token { get; set; }

    public void Add(UInt128 community) => _columns.Master.Add(community);

    /// <summary>Yields null after each short step, and in the end a plan, if it finds one.</summary>
    /// <param name="proven">The level of the last stage; null before the first.</param>
    /// <param name="goal">The level that would end the proof. It rises with the incumbent.</param>
    /// <param name="spent">The work of the stages so far.</param>
    public IEnumerable<StagePlan?> Plan(long? proven, Func<long> goal, long spent)
    {
        while (!_columns.Suffices(() => Levels(proven, goal())[^2]))
        {
            _columns.Sharpen(Token);
            yield return null;
        }

        // A community that the walks have missed makes a stage far dearer than foretold, so a dear one gets more walks.
        var even = _columns.Sharpest.Prices;
        var listing = Listing(ColumnGeneration.WithSum(even, (long)even.Sum()), double.PositiveInfinity).Cost;
        while (_columns.Work < Math.Min(ShareOfStage * listing, MostWalking))
        {
            _columns.Widen(Token);
            yield return null;
        }

        _columns.Refresh(goal(), Token);
        yield return null;

        StagePlan? chosen = null;
        var allowed = double.PositiveInfinity;
        var levels = Levels(proven, goal());
        foreach (var level in levels.Distinct())
        {
            StagePlan? cheapest = null;
            foreach (var plan in Alternatives(level, allowed))
            {
                cheapest = plan.Cost < (cheapest?.Cost ?? double.PositiveInfinity) ? plan : cheapest;
                yield return null;
            }

            GoalCost = level == levels[^1] ? cheapest?.Cost ?? GoalCost : GoalCost;
            if (cheapest is null || cheapest.Cost >= allowed)
            {
                break;
            }

            allowed = chosen is null ? Stride * (cheapest.Cost + spent + Work) : allowed;
            chosen = cheapest;
        }

        IsListTooLong = chosen is null && _hasListOverflowed;
        yield return chosen;
    }

    /// <summary>The levels that the next stage may take, from a short step down to the goal.</summary>
    private long[] Levels(long? proven, long goal)
    {
        var (prices, value) = _columns.Sharpest;
        return proven is { } last
            ? [Towards(last, 0.25), Towards(last, 0.5), goal]
            : [Towards(prices.Sum() + weights.Count + step, 0), Towards(value, 0.125), goal];

        long Towards(double from, double share) =>
            goal + (step * (long)Math.Max(0, (from - goal) * (1 - share) / step));
    }

    /// <summary>
    /// Lower prices make the list dearer, and spare the covers new lists. They are tried until listing costs most.
    /// </summary>
    private IEnumerable<StagePlan> Alternatives(long level, double allowed)
    {
        var even = _columns.PricesFor(level);
        var gap = Math.Max(0, even.Sum() + weights.Count - level);
        for (var need = 1 + gap; need < 1 + (weights.Count * (gap + 1)); need *= 2)
        {
            var prices = ColumnGeneration.WithSum(even, level - (long)need);
            var (listing, covering) = Estimate(level, prices, allowed);
            yield return new StagePlan(level, prices, listing + covering);
            allowed = Math.Min(allowed, listing + covering);
            if (listing >= allowed || covering < listing / 4)
            {
                break;
            }
        }
    }

    /// <summary>The work of listing the communities that profit at these prices, and those that are known.</summary>
    private (double Cost, Community[] Seeds) Listing(int[] prices, double allowed)
    {
        var seeds = _columns.Master.Profitable(prices);
        var surcharges = new Surcharges(weights, prices);
        surcharges.Add(seeds.OrderBy(seed => seed.Members.Nodes().Max(node => prices[node])));
        var pricing = new ExactPricing(weights, prices);
        pricing.Prepare(weights.All, cut: 0);
        pricing.Turn(weights.Count, surcharges);
        var turns = Enumerable.Range(0, weights.Count).Select(pricing.Open);
        return (Sample(turns, pricing, allowed, long.MaxValue), seeds);
    }

    /// <summary>The work of a stage's two searches. The covers are sampled on the heuristic's list.</summary>
    private (double Listing, double Covering) Estimate(long level, int[] prices, double allowed)
    {
        var (listing, seeds) = Listing(prices, allowed);
        var budget = (long)Math.Min(1e15, LeastBudget + (ShareOfStage * listing) + (ShareOfPlanning * Work));
        var (most, isWanted) = (budget / WorkPerCommunity, listing < allowed && prices.Sum() < level);
        var list = isWanted ? _columns.Heuristic.Spread(seeds, prices, Math.Min(most, mostListed), Token) : null;
        _hasListOverflowed = isWanted && list is null && mostListed <= most && !Token.IsCancellationRequested;
        if (list is null)
        {
            return (double.PositiveInfinity, 0);
        }

        var search = new CoverSearch(new ExactPricing(weights, prices)) { Level = level };
        return (listing, Sample([search.Choices(Stage.Root(weights, prices, list))], search, allowed, budget));
    }

    private double Sample<T>(IEnumerable<T> roots, IWalker<T> walker, double allowed, long budget)
    {
        var cost = double.PositiveInfinity;
        for (var width = LeastSample; ; width *= 4)
        {
            var (estimate, work) = Walks.Estimate(roots, walker, width, budget, rng, Token);
            (_sampled, cost) = (_sampled + work, double.IsFinite(estimate) ? estimate : cost);
            if (estimate >= Stride * allowed || width >= MostSample || 4 * work > ShareOfStage * cost)
            {
                return cost;
            }
        }
    }
}
