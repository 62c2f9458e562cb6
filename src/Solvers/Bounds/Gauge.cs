namespace Qmax.Solvers.Bounds;

/// <summary>
/// One limit of a capacity in small whole numbers, which is all that a row can hold. The loads are divided by a grain,
/// and rounded so that each feasible community still keeps the limit. Sizes have the grain 1, and stay exact.
/// </summary>
/// <param name="Sizes">For each node of the subproblem.</param>
/// <param name="Limit">The greatest, or the least, sum of a community.</param>
internal sealed record Gauge(int[] Sizes, int Limit)
{
    /// <summary>The loads add up to about so many grains, each an entry of a row. Certificates rely on both.</summary>
    private const long GrainsPerNode = 8;
    private const long FurtherGrains = 1024;

    public int Total { get; } = Sizes.Sum();

    public static Gauge OfMost(Capacity capacity, int rootNodes)
    {
        var grain = Grain(capacity, rootNodes);
        var limit = Math.Max(1, capacity.Most / grain);
        return new(Array.ConvertAll(capacity.Loads!, load => (int)(load / grain)), (int)limit);
    }

    public static Gauge OfLeast(Capacity capacity, int rootNodes)
    {
        var grain = Grain(capacity, rootNodes);
        return new(Array.ConvertAll(capacity.Loads!, load => (int)Up(load, grain)), (int)Up(capacity.Least, grain));
    }

    private static long Grain(Capacity capacity, int rootNodes) =>
        Up(capacity.Loads!.Sum(), (GrainsPerNode * rootNodes) + FurtherGrains);

    private static long Up(long top, long bottom) => (top + bottom - 1) / bottom;
}
