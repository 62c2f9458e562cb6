using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Tree;

/// <summary>Turns a part's best value into the cutoff for its tree, and rounds its bounds. Units are raw.</summary>
/// <param name="weights">The part.</param>
/// <param name="step">The raw step that a proof may rest on, or 0.</param>
/// <param name="slack">The gap that a proof may leave besides.</param>
internal sealed class ProofTolerance(PairWeights weights, double step, Func<double> slack)
{
    private readonly double _origin = weights.Constant;
    private readonly double _magnitude = Math.Abs(weights.Constant) + Optimality.LinkMagnitude(weights);
    private readonly double _noise = RoundingError.InWeights(weights);

    /// <summary>Less than the value of any partition, so that a bound below it proves that there is none.</summary>
    private readonly Lazy<double> _floor =
        new(() => weights.Constant - weights.Unit() - weights.Links.Values.Sum(Math.Abs) - weights.NullMagnitude());

    /// <summary>The parts together leave half of the gap that the run may.</summary>
    /// <param name="weights">The part.</param>
    /// <param name="optimality">That of the whole problem.</param>
    /// <param name="bestValue">The best value of the whole problem so far, in the objective's units.</param>
    /// <param name="share">The part's share of the gap that a proof may leave.</param>
    public ProofTolerance(PairWeights weights, Optimality optimality, Func<double> bestValue, double share = 1)
        : this(weights, optimality.RawStep, () => share * (optimality.Tolerance(bestValue()) / weights.Scale / 2))
    {
    }

    /// <summary>The least gap that matters.</summary>
    public double Width => Math.Max(step, Slack);

    /// <summary>No bound is finer than noise.</summary>
    private double Slack => Math.Max(slack(), 4 * _noise);

    /// <summary>A bound below this leaves no better partition, and <see cref="RoundDown"/> can tell.</summary>
    /// <param name="value">That of the best partition; −∞ if none is known.</param>
    public double Cutoff(double value) =>
        double.IsNegativeInfinity(value) ? _floor.Value : value + Math.Max(step - (2 * Guard(value)), Slack);

    /// <summary>Lowers a bound to the last step below it.</summary>
    public double RoundDown(double bound)
    {
        if (step == 0 || !double.IsFinite(bound))
        {
            return bound;
        }

        var steps = Math.Floor((bound - _origin + Guard(bound)) / step);
        return Math.Min(bound, _origin + (steps * step));
    }

    /// <summary>More than the rounding error in counting the steps up to a level.</summary>
    private double Guard(double level) => Optimality.Resolvable / 4 * (_magnitude + Math.Abs(level));
}
