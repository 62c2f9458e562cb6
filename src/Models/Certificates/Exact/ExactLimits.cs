namespace Qmax.Models.Certificates.Exact;

/// <summary>The limits on the number of communities, and on the nodes in each.</summary>
internal sealed record ExactLimits(int MinCommunities, int MaxCommunities, int MinSize, int MaxSize, int NodeCount)
{
    /// <summary>Whether some community of the nodes would be too small or too large.</summary>
    public bool LimitsSizes => MinSize > 1 || MaxSize < NodeCount;

    /// <summary>What every partition of so many nodes obeys.</summary>
    public static ExactLimits None(int nodeCount) => new(1, nodeCount, 1, nodeCount, nodeCount);

    /// <summary>A least size or weight also limits the number of communities.</summary>
    public static ExactLimits Of(PartitionConstraints rules, int nodeCount)
    {
        var weight = ExactCapacity.Of(rules, nodeCount);
        var alike = weight is { IsUniform: true } ? weight : null;
        var minSize = Math.Max(rules.MinSize ?? 1, (int)(alike?.Least ?? 1));
        var maxSize = Math.Min(rules.MaxSize ?? nodeCount, (int)(alike?.Most ?? nodeCount));
        var minCommunities = (rules.Balance is null ? rules.MinCommunities : rules.MaxCommunities) ?? 1;
        var byWeight = weight is { Least: > 0 } ? weight.Loads.Sum() / weight.Least : nodeCount;
        var byLeast = Math.Min(nodeCount / minSize, byWeight);
        var maxCommunities = (int)Math.Clamp(byLeast, 1, rules.MaxCommunities ?? nodeCount);
        return new(minCommunities, maxCommunities, minSize, maxSize, nodeCount);
    }
}
