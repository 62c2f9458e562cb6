using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Tree;

/// <summary>A dual solution, kept for the certificate.</summary>
/// <param name="Rows">The inequalities with their multipliers.</param>
/// <param name="Grid">Every multiplier is a whole multiple of this.</param>
/// <param name="Representatives">The graph's node for each node of the rows.</param>
internal sealed record Multipliers(InequalityList Rows, double Grid, int[] Representatives);

/// <summary>What a node of the tree contributes to the certificate. Decisions are between the graph's nodes.</summary>
internal sealed class ProofNode
{
    /// <summary>The bound that <see cref="Multipliers"/> give.</summary>
    public double Bound { get; set; } = double.PositiveInfinity;

    public Multipliers? Multipliers { get; set; }

    public Decision[] Fixings { get; set; } = [];

    /// <summary>The highest bound among the partitions that break a fixing.</summary>
    public double Excluded { get; set; } = double.NegativeInfinity;

    public (int A, int B, ProofNode Together, ProofNode Apart)? Split { get; set; }
}
