namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Prices a link or a pair of groups at exp(Steepness · (load / (Supply · capacity) − 1)). Raising the supply shrinks all earlier
/// flow at once, which makes room for better flow without any route being stored.
/// </summary>
internal readonly record struct Tariff(double Steepness, double Supply)
{
    /// <summary>Exponents are cut off here, short of the slow subnormal numbers.</summary>
    public const float Cutoff = 20;

    /// <summary>The growth of a price's logarithm with load / capacity.</summary>
    public double Slope => Steepness / Supply;

    public float Price(double usage) => MathF.Exp(Math.Clamp((float)((usage * Slope) - Steepness), -Cutoff, Cutoff));
}
