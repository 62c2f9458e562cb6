namespace Qmax.Models.Objectives;

/// <summary>
/// Large sparse problems in which a node's community depends only on what is near it: multicuts, which have no null
/// model, and those whose null model is so strong that communities are small and dense, as under cluster editing.
/// </summary>
internal static class LocalProblems
{
    /// <summary>With fewer nodes, the methods for all problems serve as well.</summary>
    public const int LeastNodes = 1000;

    /// <summary>At most one pair in so many is linked.</summary>
    private const int PairsPerLink = 16;

    /// <summary>A typical link outweighs the null weight of at most so many pairs, wherever they are.</summary>
    private const double MostPairsOutweighed = 16;

    /// <summary>It may outweigh so many where the attracting pairs connect at most so many nodes.</summary>
    private const double MostPairsOutweighedInPieces = 1000;
    private const int MostPieceNodes = 200;

    public static bool Includes(PairWeights weights) => weights.NodeCount >= LeastNodes && HasFewLinks(weights)
        && (weights.Rank == 0 || RepelsStrongly(weights) || FallsIntoPieces(weights));

    public static bool HasFewLinks(PairWeights weights) =>
        (double)PairsPerLink * weights.Links.EntryCount <= (double)weights.NodeCount * weights.NodeCount;

    public static bool RepelsStrongly(PairWeights weights) => Outweighs(weights, MostPairsOutweighed);

    private static bool Outweighs(PairWeights weights, double mostPairs) =>
        weights is { Rank: 1, NullOnlyRepels: true, Sparse: null }
        && mostPairs * weights.Field.Min() * weights.Mass.Min() >= weights.Unit();

    private static bool FallsIntoPieces(PairWeights weights)
    {
        if (!Outweighs(weights, MostPairsOutweighedInPieces))
        {
            return false;
        }

        var sets = new DisjointSets(weights.NodeCount);
        foreach (var (a, b, _) in weights.AttractingPairs())
        {
            sets.Union(a, b);
        }

        return new Partition(sets.ToLabels(out _)).Sizes.Max() <= MostPieceNodes;
    }
}
