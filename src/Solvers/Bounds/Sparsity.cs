namespace Qmax.Solvers.Bounds;

/// <summary>How a relaxation keeps its memory in proportion to the links.</summary>
internal enum Sparsity
{
    /// <summary>It does not: every pair of a cut has a variable.</summary>
    None,

    /// <summary>Without a null model, only links have variables, and the rows are cycles of them.</summary>
    Cycles,

    /// <summary>
    /// Where unlinked pairs repel about as much as links attract, the rows are long stars and other cuts. Few of their
    /// pairs are charged beyond their weight, and only those get a variable.
    /// </summary>
    Stars,

    /// <summary>
    /// Only hubs have a mass. The rows are stars whose leaves are hubs, and no other pair gets a variable.
    /// </summary>
    Hubs,
}

internal static class Sparsities
{
    /// <summary>With fewer nodes, all pairs fit, and one tree serves.</summary>
    public const int LeastNodes = 1000;

    /// <summary>At most one pair in so many is linked.</summary>
    private const int PairsPerLink = 16;

    /// <summary>What suits an objective without constraints.</summary>
    public static Sparsity Of(PairWeights weights) =>
        weights.NodeCount < LeastNodes || !HasFewLinks(weights) ? Sparsity.None
        : weights.Rank == 0 ? Sparsity.Cycles
        : weights.RepelsStrongly() ? Sparsity.Stars
        : Sparsity.None;

    public static bool HasFewLinks(PairWeights weights) =>
        (double)PairsPerLink * weights.Links.EntryCount <= (double)weights.NodeCount * weights.NodeCount;
}
