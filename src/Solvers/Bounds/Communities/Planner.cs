namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Generates columns, and chooses the level and the prices of the next stage by sampling its cost.</summary>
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
    private const double FirstSmoothing = RoundedWeights.MostAttraction / 16.0;

    /// <summary>A new community is kept down to a share of e to the minus this.</summary>
    private const double KeptLoss = 9;

    /// <summary>The prices have settled when the new communities of a round have a total share below this.</summary>
    private const double SettledShare = 0.3;

    /// <summary>
    /// What the smoothing may lose, over the way down to a level. The level is set by sharp prices, but its stage takes
    /// smooth ones, under which the covers are several times fewer.
    /// </summary>
    private const double LevelLoss = 0.5;
    private const double PriceLoss = 2;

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

    /// <summary>A certificate holds no greater price.</summary>
    private const int MostPrice = 1 << 20;

    private readonly Master _master = new(weights);
    private readonly HeuristicPricing _heuristic = new(weights, rng);

    /// <summary>For each smoothing so far, prices at which no known community profits, and the shares' value.</summary>
    private readonly List<(double[] Prices, double Value)> _solved = [];
    private double _smoothing = FirstSmoothing;
    private int _solvedColumns;
    private long _sampled;
    private bool _hasListOverflowed;

    public long Work => _master.Work + _heuristic.Work + _sampled;

    public int Columns => _master.Known.Count;

    /// <summary>What the stage that ends the proof would cost, by the last plan that could tell.</summary>
    public double? GoalCost { get; private set; }

    /// <summary>Whether even the shortest step has more communities than a list may hold.</summary>
    public bool IsListTooLong { get; private set; }

    /// <summary>Ends a step early. The plans from such a step are worthless.</summary>
    public CancellationToken Token { get; set; }

    public void Add(UInt128 community) => _master.Add(community);

    /// <summary>Yields null after each short step, and in the end a plan, if it finds one.</summary>
    /// <param name="proven">The level of the last stage; null before the first.</param>
    /// <param name="goal">The level that would end the proof. It rises with the incumbent.</param>
    /// <param name="spent">The work of the stages so far.</param>
    public IEnumerable<StagePlan?> Plan(long? proven, Func<long> goal, long spent)
    {
        while (_solved.Count == 0
            || (_smoothing >= 1 && !IsSharp(_solved[^1], Levels(proven, goal())[^2], LevelLoss)))
        {
            if (GenerateColumns(_smoothing))
            {
                _solved.Add(_master.Solution(_smoothing, Token));
                _smoothing /= 2;
            }

            yield return null;
        }

        // A community that the walks have missed makes a stage far dearer than foretold, so a dear one gets more walks.
        var even = _solved[^1].Prices;
        var listing = Listing(WithSum(even, (long)even.Sum()), double.PositiveInfinity).Cost;
        while (_master.Work + _heuristic.Work < Math.Min(ShareOfStage * listing, MostWalking))
        {
            GenerateColumns(2 * _smoothing);
            yield return null;
        }

        // The prices that a level may take must allow for the communities that were found after them.
        for (var at = 0; at < _solved.Count && _solvedColumns < Columns; at++)
        {
            if (at == _solved.Count - 1 || IsSharp(_solved[at], goal(), PriceLoss))
            {
                _solved[at] = _master.Solution(Math.ScaleB(FirstSmoothing, -at), Token);
                yield return null;
            }
        }

        _solvedColumns = Columns;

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

    /// <summary>Whether the smoothing loses less than so many times the way down to the level.</summary>
    private static bool IsSharp((double[] Prices, double Value) solved, long level, double loss) =>
        solved.Prices.Sum() < level || solved.Prices.Sum() - solved.Value < loss * (solved.Value - level);

    /// <summary>Whole prices with about the given sum, all shifted alike.</summary>
    private static int[] WithSum(double[] prices, long sum)
    {
        var (shift, carried) = ((sum - prices.Sum()) / prices.Length, 0.0);
        return Array.ConvertAll(prices, price =>
        {
            var whole = Math.Round(price + shift + carried);
            carried += price + shift - whole;
            return (int)Math.Clamp(whole, -MostPrice, MostPrice);
        });
    }

    /// <summary>The levels that the next stage may take, from a short step down to the goal.</summary>
    private long[] Levels(long? proven, long goal)
    {
        var (prices, value) = _solved[^1];
        return proven is { } last
            ? [Towards(last, 0.25), Towards(last, 0.5), goal]
            : [Towards(prices.Sum() + weights.Count + step, 0), Towards(value, 0.125), goal];

        long Towards(double from, double share) =>
            goal + (step * (long)Math.Max(0, (from - goal) * (1 - share) / step));
    }

    /// <summary>One round: new prices, and a walk from each node. Returns whether the prices have settled.</summary>
    private bool GenerateColumns(double smoothing)
    {
        _master.Solve(smoothing, Token);
        var prices = WithSum(_master.Prices, (long)_master.Prices.Sum());
        var newShare = 0.0;
        for (var node = 0; node < weights.Count; node++)
        {
            var best = _heuristic.Walk(node, prices, _master.Known);
            if (best is var (members, profit) && profit > -KeptLoss * smoothing)
            {
                _master.Add(members);
                newShare += Math.Exp(profit / smoothing);
            }
        }

        return newShare < SettledShare || Columns > mostListed;
    }

    /// <summary>
    /// Lower prices make the list dearer, and spare the covers new lists. They are tried until listing costs most.
    /// </summary>
    private IEnumerable<StagePlan> Alternatives(long level, double allowed)
    {
        var even = _solved.FirstOrDefault(solved => IsSharp(solved, level, PriceLoss), _solved[^1]).Prices;
        var gap = Math.Max(0, even.Sum() + weights.Count - level);
        for (var need = 1 + gap; need < 1 + (weights.Count * (gap + 1)); need *= 2)
        {
            var prices = WithSum(even, level - (long)need);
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
        var seeds = _master.Profitable(prices);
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
        var list = isWanted ? _heuristic.Spread(seeds, prices, Math.Min(most, mostListed), Token) : null;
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
