namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Prices a resource at exp(Steepness · (load / (Supply · capacity) − 1)). Raising the supply shrinks all earlier
/// flow at once, which makes room for better flow without any route being stored.
/// </summary>
internal readonly record struct Tariff(double Steepness, double Supply)
{
    private const double SupplyPower = 3;

    /// <summary>Added to each link in a search, so that paths over idle links stay short.</summary>
    public const float Hop = 1e-4f;

    /// <summary>How far the logarithm of a full resource's price falls from one epoch to the next.</summary>
    private const double Relief = 0.24;

    /// <summary>Exponents are cut off here, short of the slow subnormal numbers.</summary>
    public const float Cutoff = 20;

    public const double Flattest = 4;

    /// <summary>The growth of a price's logarithm with load / capacity.</summary>
    public double Slope => Steepness / Supply;

    /// <summary>The next epoch's tariff. Supply grows as a power of steepness, so that early, poor flow fades.</summary>
    public Tariff Next() => new(Steepness + (Relief / SupplyPower), Supply * Math.Pow(1 + (Relief / SupplyPower / Steepness), SupplyPower));

    /// <summary>The price of a link. An overload costs 1 for each unit, so no link costs more.</summary>
    public float Price(double usage) => MathF.Exp(Math.Clamp((float)((usage * Slope) - Steepness), -Cutoff, 0));
}
