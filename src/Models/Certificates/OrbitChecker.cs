using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>
/// Two blocks are twins if swapping them keeps each partition of the case in the case, at the same value. Swaps of
/// twins turn any pair of a twin of a and a twin of b into (a, b). So if a partition joins such a pair, one of equal
/// value joins a and b, and a branching may keep all those pairs apart on its other side.
/// </summary>
internal static class OrbitChecker
{
    private const int MostPairs = 1 << 20;

    /// <summary>Reads a with its twins, then b with its twins, and returns their pairs, with (a, b) first.</summary>
    public static List<(int A, int B)> Read(ExactCase current, WordReader words)
    {
        var left = ReadTwins(current, words);
        var right = ReadTwins(current, words);
        FalseCertificateException.ThrowUnless(left[0] != right[0], "an orbit starts with one block twice");
        FalseCertificateException.ThrowUnless((long)left.Count * right.Count <= MostPairs, "an orbit is too large");
        return [.. left.SelectMany(a => right.Where(b => b != a).Select(b => (a, b)))];
    }

    private static List<int> ReadTwins(ExactCase current, WordReader words)
    {
        var blocks = words.Counted(() => words.Block(current.Problem));
        FalseCertificateException.ThrowUnless(blocks.Count > 0, "an orbit has an empty side");
        var areTwins = blocks.Skip(1).All(other => AreTwins(current, blocks[0], other));
        FalseCertificateException.ThrowUnless(areTwins, "an orbit has blocks that are not twins");
        return blocks;
    }

    private static bool AreTwins(ExactCase current, int a, int b)
    {
        var problem = current.Problem;
        var sizesAgree = problem.Size(a) == problem.Size(b) || !current.Limits.LimitsSizes;
        var weightsAgree = current.Weight?.Loads[a] == current.Weight?.Loads[b];

        // A swap may cut a path that a connected community needs.
        var keepsPaths = current.Adjacency is null || a == b;
        return sizesAgree && weightsAgree && keepsPaths && problem.Others(a).Where(third => third != b).All(third =>
            problem.Weight(a, third) == problem.Weight(b, third)
            && current.IsApart(a, third) == current.IsApart(b, third));
    }
}
