namespace Qmax.Solvers.Formulations;

/// <summary>The capacities that a model has rows for.</summary>
internal static class CapacityRows
{
    /// <summary>
    /// Beyond this, a solver's tolerances could not tell one unit from none, and might cut off solutions.
    /// </summary>
    private const long MostTotal = 1 << 26;

    /// <summary>
    /// The sizes first, then any weights, each with the word for its rows. Finer weights are rounded so that every
    /// feasible community still passes: down for the upper limit, and up for the lower.
    /// </summary>
    public static (string Name, Capacity Limits)[] Of(Blocks blocks)
    {
        var size = ("size", blocks.Capacities[0]);
        if (blocks.Weight is not { Loads: { } loads } weight)
        {
            return [size];
        }

        var grain = 1 + (loads.Sum() / MostTotal);
        return grain == 1 ? [size, ("weight", weight)] :
        [
            size,
            ("weight", new(Array.ConvertAll(loads, load => load / grain), 0, weight.Most / grain)),
            ("weight", new(Array.ConvertAll(loads, Up), Up(weight.Least), long.MaxValue)),
        ];

        long Up(long load) => (load + grain - 1) / grain;
    }
}
