namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Alternates the master with walks, and keeps its prices for each halving of the smoothing.</summary>
internal sealed class ColumnGeneration(RoundedWeights weights, long mostColumns, Rng rng)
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

    /// <summary>A certificate holds no greater price.</summary>
    private const int MostPrice = 1 << 20;

    private readonly List<(double[] Prices, double Value)> _solved = [];
    private int _solvedColumns;

    public Master Master { get; } = new(weights);

    public HeuristicPricing Heuristic { get; } = new(weights, rng);

    public long Work => Master.Work + Heuristic.Work;

    /// <summary>The <see cref="Master.Solution"/> with the least smoothing so far.</summary>
    public (double[] Prices, double Value) Sharpest => _solved[^1];

    /// <summary>Whole prices with about the given sum, all shifted alike.</summary>
    public static int[] WithSum(double[] prices, long sum)
    {
        var (shift, carried) = ((sum - prices.Sum()) / prices.Length, 0.0);
        return Array.ConvertAll(prices, price =>
        {
            var whole = Math.Round(price + shift + carried);
            carried += price + shift - whole;
            return (int)Math.Clamp(whole, -MostPrice, MostPrice);
        });
    }

    /// <summary>Whether there are prices, and less smoothing would hardly move the level that they lead to.</summary>
    public bool Suffices(Func<long> level) => _solved.Count > 0
        && (Smoothing(_solved.Count) < 1 || Sharpest.Prices.Sum() < level() || IsSharp(Sharpest, level(), LevelLoss));

    /// <summary>A round towards prices with less smoothing.</summary>
    public void Sharpen(CancellationToken token)
    {
        if (Generate(Smoothing(_solved.Count), token))
        {
            _solved.Add(Master.Solution(Smoothing(_solved.Count), token));
        }
    }

    /// <summary>One more round with the least smoothing so far.</summary>
    public void Widen(CancellationToken token) => Generate(Smoothing(_solved.Count - 1), token);

    /// <summary>Lets the prices for any level down to the goal allow for the columns found after them.</summary>
    public void Refresh(long goal, CancellationToken token)
    {
        for (var at = 0; at < _solved.Count && _solvedColumns < Master.Known.Count; at++)
        {
            if (at == _solved.Count - 1 || IsSharp(_solved[at], goal, PriceLoss))
            {
                _solved[at] = Master.Solution(Smoothing(at), token);
            }
        }

        _solvedColumns = token.IsCancellationRequested ? 0 : Master.Known.Count;
    }

    /// <summary>The smoothest that suit the level. No known community profits at them.</summary>
    public double[] PricesFor(long level) =>
        _solved.FirstOrDefault(solved => IsSharp(solved, level, PriceLoss), Sharpest).Prices;

    private static double Smoothing(int halvings) => Math.ScaleB(FirstSmoothing, -halvings);

    private static bool IsSharp((double[] Prices, double Value) solved, long level, double loss) =>
        solved.Prices.Sum() - solved.Value < loss * (solved.Value - level);

    /// <summary>One round: new prices, and a walk from each node. Returns whether the prices have settled.</summary>
    private bool Generate(double smoothing, CancellationToken token)
    {
        Master.Solve(smoothing, token);
        var prices = WithSum(Master.Prices, (long)Master.Prices.Sum());
        var newShare = 0.0;
        for (var node = 0; node < weights.Count; node++)
        {
            var best = Heuristic.Walk(node, prices, Master.Known);
            if (best is var (members, profit) && profit > -KeptLoss * smoothing)
            {
                Master.Add(members);
                newShare += Math.Exp(profit / smoothing);
            }
        }

        return newShare < SettledShare || Master.Known.Count > mostColumns;
    }
}
