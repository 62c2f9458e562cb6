using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search;

/// <summary>All that a <see cref="ProofSearch"/> needs to go on.</summary>
/// <param name="Best">The best feasible labels, if any.</param>
/// <param name="Values">The negated raw value over the work spent on it.</param>
/// <param name="ValueDebt">The work that the value is owed.</param>
/// <param name="Bounds">Null before the presolve is done.</param>
internal sealed record SearchState(int[]? Best, LevelHistory Values, double ValueDebt, BoundState? Bounds);

/// <summary>All that a <see cref="BoundSearch"/> needs to go on.</summary>
/// <param name="Presolved">The merged nodes; null under constraints.</param>
/// <param name="Progress">The raw bound over the work spent.</param>
/// <param name="Parts">In the order of the search.</param>
internal sealed record BoundState(Reduction? Presolved, LevelHistory Progress, PartState[] Parts)
{
    public static BoundState Unsearched(Reduction? presolved, IEnumerable<Component> parts) =>
        new(presolved, new(), [.. parts.Select(part => new PartState(part, null, null, new(), []))]);
}

/// <summary>All that a <see cref="Part"/> needs to go on.</summary>
/// <param name="Component">Its nodes.</param>
/// <param name="Labels">Its incumbent, if any.</param>
/// <param name="Tree">Null where there is none.</param>
/// <param name="TreeProgress">The tree's bound over its work.</param>
/// <param name="Others">The bounds beside the tree.</param>
internal sealed record PartState(
    Component Component, int[]? Labels, TreeState? Tree, LevelHistory TreeProgress, ContenderState[] Others);
