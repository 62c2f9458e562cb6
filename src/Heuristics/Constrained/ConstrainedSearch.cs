namespace Qmax.Heuristics.Constrained;

/// <summary>Local search that honours the problem's constraints.</summary>
internal sealed class ConstrainedSearch(Problem problem, Rng rng)
{
    /// <summary>Repairs and improves a copy of any labels. Null if no feasible partition was reached from them.</summary>
    public int[]? Improve(ReadOnlySpan<int> labels, CancellationToken token)
    {
        var improved = labels.ToArray();
        new Leiden.LeidenSearch(problem.Weights, rng).Improve(improved, token);
        return problem.Constraints.Allows(new Partition(improved)) ? improved : null;
    }
}
