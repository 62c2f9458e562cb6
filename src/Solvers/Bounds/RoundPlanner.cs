namespace Qmax.Solvers.Bounds;

/// <summary>Plans each round of a relaxation, from how the rounds before it went.</summary>
/// <param name="problem">What is relaxed.</param>
/// <param name="attraction">The weight of its attracting pairs.</param>
/// <param name="attractingPairs">Their number.</param>
/// <param name="sparsity">That of the relaxation.</param>
internal sealed class RoundPlanner(
    Subproblem problem, double attraction, int attractingPairs, Sparsity sparsity = Sparsity.None)
{
    /// <summary>
    /// Stars gain a leaf with each round. Long ones overload many pairs while it is not known which are contested, and
    /// the checker's time grows with the square of their length.
    /// </summary>
    private const int FirstLeaves = 16;
    private const int MostLeaves = 63;

    /// <summary>Other cuts are worth their search only once stars have held most links down.</summary>
    private const int StarRounds = 4;

    /// <summary>The multipliers of long rows overshoot, unless x moves this many times as readily.</summary>
    private const double StarStepFactor = 4;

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

    /// <summary>Where a quarter of all pairs attract, rows abound, and hurrying for more only takes memory.</summary>
    private readonly bool _isDense = 4.0 * attractingPairs > Relaxation.PairsAmong(problem.NodeCount);
    private readonly StepSize _stepSize = new(problem.IsSmall, attraction);
    private double _lastGap = double.PositiveInfinity;
    private double _lastExcess = double.PositiveInfinity;
    private bool _fallsSlowly;
    private int _rounds;

    /// <summary>Single precision serves until a round fails to halve a fine gap.</summary>
    public bool NeedsDoubles { get; private set; }

    /// <inheritdoc cref="StepSize.Expect"/>
    public void Expect(double gap) => _stepSize.Expect(gap);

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
        NeedsDoubles |= _lastGap <= FineGap * attraction && gap > _lastGap / 2;

        // A sparse problem's gap may lie in a few places, which must not keep the others from closing.
        NeedsDoubles |= sparsity != Sparsity.None && Math.Abs(gap - excess) <= FineGap * attraction;
        _rounds++;
        _fallsSlowly = excess > (1 - SlowFall) * _lastExcess;
        _lastGap = gap;
        _lastExcess = excess;
        _stepSize.Record(gap, excess, balance);
    }

    /// <param name="gap">The lowest bound less the cutoff; infinite before the first round.</param>
    public RoundPlan Next(double gap)
    {
        var plan = problem.IsSmall ? RoundPlan.Small : ForLarge(gap);
        if (sparsity == Sparsity.Stars)
        {
            plan = plan with
            {
                StepSize = StarStepFactor * plan.StepSize,
                Steps = RoundPlan.Large.Steps,
                MostLeaves = Math.Min(FirstLeaves + _rounds, MostLeaves),
                HasOnlyStars = _rounds < StarRounds,
            };
        }

        var forNodes = Math.Min(ViolationTimesNodes / problem.NodeCount, RoundPlan.Small.LeastViolation);
        return plan with
        {
            StepSize = _stepSize.Scale(plan.StepSize),
            LeastViolation = Math.Max(plan.LeastViolation, forNodes),
        };
    }

    private RoundPlan ForLarge(double gap)
    {
        // A child's first round has no bound yet, and must not undo what its parent has reached.
        if (double.IsInfinity(gap))
        {
            return RoundPlan.Large;
        }

        if (gap > WideGap * attraction)
        {
            return _isDense ? RoundPlan.Large : RoundPlan.Early;
        }

        if (gap < ClosingGap * attraction && _lastExcess < ClosingShare * gap)
        {
            return RoundPlan.Closing;
        }

        var isFarAbove = _lastExcess > Math.Max(DeepExcess * problem.Unit, DeepShare * gap);
        return isFarAbove && _fallsSlowly ? RoundPlan.Deep : RoundPlan.Large;
    }
}
