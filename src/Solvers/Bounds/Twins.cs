namespace Qmax.Solvers.Bounds;

/// <summary>
/// Two nodes are twins if swapping them changes neither a partition's value nor whether it is feasible: they have the
/// same weight with every third node, are apart from the same ones, and have the same size and weight where those are
/// limited. Where communities must be connected, no nodes count as twins.
/// </summary>
internal static class Twins
{
    /// <summary>Sums of the same masses differ by this share at most, when they are added in another order.</summary>
    private const double MassError = 8 * 2.3e-16;

    /// <summary>
    /// Whether weights that are equal in double precision are equal exactly. A step far above the rounding error sees
    /// to that, and so do whole links, whose sums are exact.
    /// </summary>
    public static bool CanBeTold(PairWeights weights, double step)
    {
        if (weights.Sparse is not null)
        {
            // Its vectors are too long to be compared in full.
            return false;
        }

        var links = weights.Links.Values;
        var magnitude = links.Sum(Math.Abs);
        var hasStep = step > Optimality.Resolvable * (magnitude + weights.NullMagnitude());
        return hasStep || (links.All(double.IsInteger) && magnitude < 1 / Optimality.Resolvable);
    }

    /// <summary>The node, and then its twins.</summary>
    public static int[] Of(Subproblem problem, int node)
    {
        var others = Enumerable.Range(0, problem.NodeCount).Where(other => other != node);
        return [node, .. others.Where(other => AreTwins(problem, node, other))];
    }

    private static bool AreTwins(Subproblem problem, int a, int b) =>
        problem.Limits.Adjacency is null
        && problem.Size?.LoadOf(a) == problem.Size?.LoadOf(b)
        && problem.Weight?.LoadOf(a) == problem.Weight?.LoadOf(b)
        && HaveSameLinks(problem.Weights.Links, a, b)
        && HaveSameVectors(problem.Weights.Mass, problem.Weights.Rank, a, b)
        && HaveSameVectors(problem.Weights.Field, problem.Weights.Rank, a, b)
        && AreApartFromSame(problem, a, b);

    private static bool HaveSameLinks(SparseMatrix links, int a, int b)
    {
        var neighbors = links.ColumnsOf(a);
        var values = links.ValuesOf(a);
        if (neighbors.Length != links.ColumnsOf(b).Length)
        {
            return false;
        }

        // Each of a's links that is not 0 has its like at b, and the other way round.
        for (var at = 0; at < neighbors.Length; at++)
        {
            var ofB = links.ColumnsOf(b)[at];
            if ((neighbors[at] != b && links[b, neighbors[at]] != values[at])
                || (ofB != a && links[a, ofB] != links.ValuesOf(b)[at]))
            {
                return false;
            }
        }

        return true;
    }

    private static bool HaveSameVectors(double[] vectors, int rank, int a, int b)
    {
        for (var term = 0; term < rank; term++)
        {
            var ofA = vectors[(a * rank) + term];
            var ofB = vectors[(b * rank) + term];
            if (Math.Abs(ofA - ofB) > MassError * Math.Abs(ofA))
            {
                return false;
            }
        }

        return true;
    }

    private static bool AreApartFromSame(Subproblem problem, int a, int b) =>
        Enumerable.Range(0, problem.NodeCount)
            .All(other => other == a || other == b || problem.IsApart(a, other) == problem.IsApart(b, other));
}
