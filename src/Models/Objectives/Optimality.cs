namespace Qmax.Models.Objectives;

/// <summary>
/// When a bound proves a value. Where the objective has a step, no step may lie between them. Where it has none that
/// double precision can resolve, they may differ by a tolerance. The search and the checker both ask here.
/// </summary>
internal sealed class Optimality
{
    /// <summary>The share of the numbers added up that double precision tells apart, with room to spare.</summary>
    public const double Resolvable = 1e-12;

    private const double AbsoluteTolerance = 1e-8;
    private const double RelativeTolerance = 1e-7;

    private readonly double _step;
    private readonly double _origin;
    private readonly double _magnitude;

    /// <param name="problem">What is solved.</param>
    /// <param name="certify">Whether a checker must agree. To it, 0.3333333333333333 and 1 have no useful step.</param>
    public Optimality(Problem problem, bool certify)
    {
        var weights = problem.Weights;
        RawStep = certify && !IsDecimal(problem) ? 0 : weights.Step;
        _step = weights.Scale * RawStep;
        _origin = weights.Scale * weights.Constant;

        // Shares of the total weight add up to 1, even where a loop and its null weight cancel in the constant.
        var least = problem.Objective.IsShareOfTotal ? 1 : 0;
        _magnitude = Math.Max(least, weights.Scale * (Math.Abs(weights.Constant) + LinkMagnitude(weights)));
    }

    /// <summary>The step before scaling; 0 where none is known.</summary>
    public double RawStep { get; }

    /// <summary>
    /// Σ |link|. Without a null model negative links are left out, as a huge one only forbids a pair.
    /// </summary>
    public static double LinkMagnitude(PairWeights weights) =>
        (weights.Rank == 0 ? weights.Links.Values.Sum(link => Math.Max(link, 0)) : weights.Links.Magnitude) / 2;

    /// <summary>
    /// The gap that a sweep's proof may leave: twice a solve's, for the rounding in lines and chords.
    /// </summary>
    public static double ToleranceOfSweep(double resolution, double value) =>
        (2 * AbsoluteTolerance) + (10 * Resolvable * (resolution + Math.Abs(value)));

    /// <summary>The size of the numbers that a value is made of.</summary>
    public double Magnitude(double value) => _magnitude + Math.Abs(value);

    /// <summary>The gap that a proof of the value may leave; 0 where there is a step.</summary>
    public double Tolerance(double value)
    {
        if (HasStep(value))
        {
            return 0;
        }

        var absolute = AbsoluteTolerance * Math.Min(1, Magnitude(value));
        var relative = RelativeTolerance * Math.Abs(value);
        return Math.Max(Finest(value), Math.Min(absolute, relative));
    }

    /// <summary>Whether no partition can be better than the value by more than <see cref="Tolerance"/>.</summary>
    public bool Proves(double value, double bound) =>
        bound - value <= Tolerance(value) || (HasStep(value) && LeavesNoStep(value, bound));

    /// <summary>The value itself where the bound leaves no step above it, and else the bound.</summary>
    public double Tighten(double value, double bound) => HasStep(value) && Proves(value, bound) ? value : bound;

    private static bool IsDecimal(Problem problem) =>
        ObjectiveStep.OfDecimals(problem.Graph.Adjacency.StoredValues) > 0
        && ObjectiveStep.OfDecimals(
            [1, problem.Objective.Resolution, problem.Objective.Missing, problem.Graph.Layers?.Coupling ?? 0]) > 0;

    private double Finest(double value) => Resolvable * Magnitude(value);

    private bool HasStep(double value) => _step > Finest(value);

    /// <summary>Counts whole steps from the singletons' value, so that an error in the value does no harm.</summary>
    private bool LeavesNoStep(double value, double bound)
    {
        var reached = Math.Round((value - _origin) / _step);
        var possible = Math.Floor((bound - _origin + (Finest(value) / 4)) / _step);
        return possible <= reached;
    }
}
