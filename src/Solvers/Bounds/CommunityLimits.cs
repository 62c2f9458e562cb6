namespace Qmax.Solvers.Bounds;

/// <summary>The user's limits on the number of communities, and on what each may be.</summary>
/// <param name="MinCommunities">The least number.</param>
/// <param name="MaxCommunities">The greatest number, which a least size or weight lowers.</param>
/// <param name="Size">Null if a community may have any size.</param>
/// <param name="Weight">Null if it may have any weight.</param>
/// <param name="Adjacency">The nodes that touch, if it must be connected.</param>
internal sealed record CommunityLimits(
    int MinCommunities, int MaxCommunities, Capacity? Size, Capacity? Weight, SparseMatrix? Adjacency)
{
    private const int Unlimited = int.MaxValue;

    public static CommunityLimits None { get; } = new(1, Unlimited, null, null, null);

    public int MinSize => (int)(Size?.Least ?? 1);

    public int MaxSize => (int)(Size?.Most ?? Unlimited);

    public static CommunityLimits Of(PartitionConstraints constraints, int nodeCount)
    {
        // Pairs and anchors reach a subproblem as its decisions and its anchors.
        var (_, _, _, minCommunities, maxCommunities, size, weight, adjacency) = Demands.Of(constraints);
        var bySize = size.Least > 1 ? nodeCount / size.Least : Unlimited;
        var byWeight = weight is { Least: > 0 } ? weight.Loads!.Sum() / weight.Least : Unlimited;
        var most = (int)Math.Clamp(Math.Min(bySize, byWeight), 1, maxCommunities ?? Unlimited);
        return new(minCommunities ?? 1, most, size == Capacity.AnySize ? null : size, weight, adjacency);
    }
}
