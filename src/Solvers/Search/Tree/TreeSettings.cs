namespace Qmax.Solvers.Search.Tree;

/// <summary>How a tree is searched.</summary>
internal sealed record TreeSettings
{
    /// <summary>Whether the multipliers of every node are kept.</summary>
    public bool Certify { get; init; }

    /// <summary>A node branches after this many rounds at the latest.</summary>
    public int MostRounds { get; init; } = int.MaxValue;

    /// <summary>Whether fractional solutions are rounded. Without it, better partitions come only from the tree's leaves.</summary>
    public bool Rounds { get; init; } = true;
}
