namespace Qmax.Solvers.Search;

/// <summary>When a bound on a part proves a value, in raw units.</summary>
/// <param name="Step">Every partition of the part has a whole multiple of this as its value, apart from the constant; or 0.</param>
/// <param name="Slack">The part's share of the gap that a proof may leave.</param>
/// <param name="Origin">The value of the part's singletons.</param>
internal sealed record Tolerance(double Step, double Slack, double Origin)
{
    /// <summary>The least gap that matters.</summary>
    public double Width => Math.Max(Step, Slack);

    /// <summary>A bound below this leaves no better partition. It stays clear of the next step by more than any rounding error.</summary>
    public double Cutoff(double value) => value + Math.Max((Step * (1 - 1e-5)) - (1e-11 * (Math.Abs(value) + Math.Abs(Origin))), Slack);

    /// <summary>Lowers a bound to the last step below it.</summary>
    public double RoundDown(double bound) => Step == 0 || !double.IsFinite(bound)
        ? bound
        : Math.Min(bound, Origin + (Step * Math.Floor(((bound - Origin + (1e-12 * (Math.Abs(bound) + Math.Abs(Origin)))) / Step) + 1e-6)));
}
