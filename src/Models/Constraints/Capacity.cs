namespace Qmax.Models.Constraints;

/// <summary>Inclusive limits on a sum over the nodes of each community: on its size, or on its weight.</summary>
/// <param name="Loads">What each node adds, at least 0; null if each adds 1.</param>
/// <param name="Least">The least sum of a community that has a node.</param>
/// <param name="Most">The greatest sum.</param>
internal sealed record Capacity(long[]? Loads, long Least, long Most)
{
    public static Capacity AnySize { get; } = new(null, 1, int.MaxValue);

    public long LoadOf(int node) => Loads?[node] ?? 1;

    public bool Holds(long sum) => sum >= Least && sum <= Most;

    public Capacity Within(long least, long most) =>
        this with { Least = Math.Max(Least, least), Most = Math.Min(Most, most) };
}
