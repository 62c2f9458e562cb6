namespace Qmax.Heuristics.Multilevel;

/// <summary>
/// The one constraint that the multilevel search keeps by itself: no move makes a community too large.
/// </summary>
/// <param name="Sizes">The size of each node, at least 1.</param>
/// <param name="MaxSize">The greatest sum of sizes in a community.</param>
internal sealed record SizeLimit(int[] Sizes, int MaxSize)
{
    private const long MostTotal = 1 << 30;

    /// <summary>
    /// A capacity's upper limit. Loads of 0 and loads that overflow are rounded up, on as fine a scale as fits, so what
    /// keeps this limit keeps the capacity's.
    /// </summary>
    public static SizeLimit Of(Capacity capacity)
    {
        var (loads, total) = (capacity.Loads!, capacity.Loads!.Sum());
        var factor = loads.Contains(0) ? Math.Max(1, MostTotal / total / 2) : 1;
        var divisor = 1 + (total / MostTotal);
        var most = Math.Max(1, ((capacity.Most * factor) + factor - 1) / divisor);
        return new(
            Array.ConvertAll(loads, load => (int)Math.Clamp(((load * factor) + divisor - 1) / divisor, 1, most)),
            (int)most);
    }
}
