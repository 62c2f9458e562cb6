namespace Qmax.Solvers.Bounds;

/// <summary>Chooses the pace of each round of a relaxation, from how the rounds before it went.</summary>
/// <param name="problem">What is relaxed.</param>
/// <param name="attraction">The weight of its attracting pairs.</param>
/// <param name="attractingPairs">Their number.</param>
internal sealed class Pacer(Subproblem problem, double attraction, int attractingPairs)
{
    /// <summary>Gaps as shares of the attraction.</summary>
    private const double WideGap = 0.01;
    private const double ClosingGap = 0.002;
    private const double FineGap = 1e-6;

    /// <summary>A solution so many typical links above the cutoff is out of the reach of a few branchings.</summary>
    private const double DeepExcess = 2;

    /// <summary>Shares of the gap that lie between the cutoff and the solution's value.</summary>
    private const double DeepShare = 0.6;
    private const double ClosingShare = 0.25;

    /// <summary>A round that closes less than this share of the solution's excess has run out of easy rows.</summary>
    private const double SlowFall = 0.07;

    /// <summary>A node's x is spread over more pairs in a larger problem, and so violates its rows by less.</summary>
    private const float ViolationTimesNodes = 3;

    /// <summary>
    /// Short steps suit a program that still lacks rows, and long ones the approach to its optimum:
    /// τ ∝ √(1 + rounds / this).
    /// </summary>
    private const double StepGrowthRounds = 20;

    private const double SmallHasteGrowth = 1.2;
    private const double MostSmallHaste = 8;

    private const double WantedBalance = 0.3;
    private const double BalanceExponent = 0.4;
    private const double MostHaste = 100;

    /// <summary>The haste that a gap calls for at the start, times that gap's share of the attraction.</summary>
    private const double FirstHasteTimesGap = 3e-4;
    private const double MostFirstHaste = 30;

    /// <summary>Where a quarter of all pairs attract, rows abound, and hurrying for more only takes memory.</summary>
    private readonly bool _isDense = 4.0 * attractingPairs > Relaxation.PairsAmong(problem.NodeCount);

    /// <summary>A factor on the step size.</summary>
    private double _haste = 1;
    private double _lastGap = double.PositiveInfinity;
    private double _lastExcess = double.PositiveInfinity;
    private bool _fallsSlowly;
    private int _rounds;

    /// <summary>Single precision serves until a round fails to halve a fine gap.</summary>
    public bool NeedsDoubles { get; private set; }

    /// <summary>A child starts from a small gap, and short steps would let its bound rise far above that.</summary>
    public void Expect(double gap)
    {
        if (!Pace.IsSmall(problem) && gap > 0)
        {
            _haste = Math.Clamp(FirstHasteTimesGap * attraction / gap, 1, MostFirstHaste);
        }
    }

    /// <summary>A better incumbent narrows the last round's gap, which must not pass for the next one's gain.</summary>
    public void RaiseCutoff(double rise)
    {
        if (double.IsFinite(rise))
        {
            _lastGap -= rise;
            _lastExcess -= rise;
        }
    }

    /// <summary>Takes note of a round.</summary>
    /// <param name="gap">Its bound less the cutoff.</param>
    /// <param name="excess">Its solution's value less the cutoff.</param>
    /// <param name="balance">Its <see cref="PairLp.ProximalSolver.Balance"/>, unless an earlier run made it.</param>
    public void Record(double gap, double excess, double? balance)
    {
        _rounds++;
        NeedsDoubles |= _lastGap <= FineGap * attraction && gap > _lastGap / 2;
        _fallsSlowly = excess > (1 - SlowFall) * _lastExcess;
        _lastGap = gap;
        _lastExcess = excess;
        if (Pace.IsSmall(problem))
        {
            // Short steps lower the solution's value soonest, and long ones bring the bound closest to that value.
            var onlyBoundLags = excess < gap / 10;
            _haste = Math.Clamp(_haste * Math.Pow(SmallHasteGrowth, onlyBoundLags ? 1 : -1), 1, MostSmallHaste);
        }
        else if (balance is null)
        {
            Expect(gap);
        }
        else if (balance > 0)
        {
            // Whichever of x and y is still travelling gets the longer steps, as with the primal weight of PDLP.
            var factor = Math.Clamp(Math.Pow(balance.Value / WantedBalance, BalanceExponent), 0.5, 2);
            _haste = Math.Clamp(_haste * factor, 1, MostHaste);
        }
    }

    /// <param name="gap">The lowest bound less the cutoff; infinite before the first round.</param>
    public Pace Next(double gap)
    {
        var pace = Pace.IsSmall(problem) ? Pace.Small : ForLarge(gap);
        var forNodes = Math.Min(ViolationTimesNodes / problem.NodeCount, Pace.Small.LeastViolation);
        return pace with
        {
            StepSize = _haste * pace.StepSize * Math.Sqrt(1 + ((_rounds + 1) / StepGrowthRounds)),
            LeastViolation = Math.Max(pace.LeastViolation, forNodes),
        };
    }

    private Pace ForLarge(double gap)
    {
        // A child's first round has no bound yet, and must not undo what its parent has reached.
        if (double.IsInfinity(gap))
        {
            return Pace.Large;
        }

        if (gap > WideGap * attraction)
        {
            return _isDense ? Pace.Large : Pace.Early;
        }

        if (gap < ClosingGap * attraction && _lastExcess < ClosingShare * gap)
        {
            return Pace.Closing;
        }

        var isFarAbove = _lastExcess > Math.Max(DeepExcess * problem.Unit, DeepShare * gap);
        return isFarAbove && _fallsSlowly ? Pace.Deep : Pace.Large;
    }
}
