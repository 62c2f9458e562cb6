namespace Qmax.Solvers.Bounds;

/// <summary>The user's limits on the number of communities and on their sizes.</summary>
internal sealed record CommunityLimits(int MinCommunities, int MaxCommunities, int MinSize, int MaxSize)
{
    private const int Unlimited = int.MaxValue;

    public static CommunityLimits None { get; } = new(1, Unlimited, 1, Unlimited);

    public bool LimitsSizes => MinSize > 1 || MaxSize < Unlimited;

    /// <summary>A least size also limits the number of communities.</summary>
    public static CommunityLimits Of(PartitionConstraints constraints, int nodeCount)
    {
        // Pairs and anchors reach a subproblem as its decisions and its anchors.
        var (_, _, _, minCommunities, maxCommunities, size, weight, adjacency) = Demands.Of(constraints);
        if (weight is not null || adjacency is not null)
        {
            throw new InputException("the exact search cannot honour node weights or connected communities");
        }

        var (minSize, maxSize) = ((int)size.Least, (int)size.Most);
        var bySize = minSize > 1 ? Math.Max(1, nodeCount / minSize) : Unlimited;
        var most = Math.Min(maxCommunities ?? Unlimited, bySize);
        return new(minCommunities ?? 1, most, minSize, maxSize);
    }
}
