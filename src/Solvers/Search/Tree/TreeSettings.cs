using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Tree;

/// <summary>How a tree is searched.</summary>
internal sealed record TreeSettings
{
    /// <summary>A node branches after this many rounds at the latest.</summary>
    public int MostRounds { get; init; } = int.MaxValue;

    /// <summary>Whether fractional solutions are rounded. If not, better partitions come only from leaves.</summary>
    public bool RoundsSolutions { get; init; } = true;

    /// <summary>Whether partitions are skipped that differ from a searched one only by swapping twins.</summary>
    public bool UsesTwins { get; init; } = true;

    /// <summary>That of the nodes' relaxations. Any but the first is for a problem without constraints.</summary>
    public Sparsity Sparsity { get; init; }

    /// <summary>Whether children also get <see cref="Branching.CostlyJoins"/>, which cannot be certified.</summary>
    public bool FixesCostlyJoins { get; init; }
}
