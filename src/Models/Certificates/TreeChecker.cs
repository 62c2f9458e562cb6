using System.Numerics;
using System.Runtime.CompilerServices;
using Qmax.Models.Certificates.Communities;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>
/// Reads a branching tree and derives the bound that it proves, in the problem's whole numbers. It takes no bound from
/// the file. A bound of null says that there is no partition.
/// </summary>
/// <param name="words">The certificate.</param>
/// <param name="divisor">The whole numbers in one unit of the objective.</param>
internal sealed class TreeChecker(WordReader words, BigInteger divisor)
{
    public BigInteger Divisor => divisor;

    /// <summary>A bound on the case's partitions. The tree of an empty case must be a bare leaf.</summary>
    public BigInteger? Bound(ExactCase? current)
    {
        RuntimeHelpers.EnsureSufficientExecutionStack();
        if (current is null)
        {
            words.Expect("rows").Whole(0, 0);
            words.Number();
            words.Expect("leaf");
            return null;
        }

        if (words.Accept("assignment"))
        {
            return AssignmentChecker.Bound(current, words, divisor);
        }

        if (words.Accept("communities"))
        {
            return CommunityChecker.Bound(current, words, divisor);
        }

        var node = ReadNode(current);
        if (words.Accept("leaf"))
        {
            return node.Bound;
        }

        // Each partition, or one of equal value, breaks a fixing, or keeps them all and lies on one side of the split.
        var split = ReadSplit(current);
        var together = Bound(current.Narrow([.. node.Together, split[0]], node.Apart));
        var apart = Bound(current.Narrow(node.Together, [.. node.Apart, .. split]));
        var below = Max(node.Excluded, Max(together, apart));
        return below > node.Bound ? node.Bound : below;
    }

    private static BigInteger? Max(BigInteger? a, BigInteger? b) => a is null || b > a ? b : a;

    private static (int A, int B) OpenPair(ExactCase current, int a, int b) => a != b && !current.IsApart(a, b)
        ? (a, b)
        : throw new FalseCertificateException("a decision on a pair that is decided already");

    private CheckedNode ReadNode(ExactCase current)
    {
        var dual = new DualBound(current, words, divisor);
        var node = new CheckedNode(dual.Value);
        while (true)
        {
            if (words.Accept("together"))
            {
                var (a, b) = ReadPair(current);
                node.Together.Add((a, b));
                node.Excluded = Max(node.Excluded, dual.IfApart(a, b));
            }
            else if (words.Accept("apart"))
            {
                var (a, b) = ReadPair(current);
                node.Apart.Add((a, b));
                node.Excluded = Max(node.Excluded, dual.IfTogether(a, b));
            }
            else
            {
                return node;
            }
        }
    }

    /// <summary>The first tree has the first of these pairs together, and the second has them all apart.</summary>
    private List<(int A, int B)> ReadSplit(ExactCase current)
    {
        if (words.Accept("orbit"))
        {
            return OrbitChecker.Read(current, words);
        }

        return words.Accept("split")
            ? [ReadPair(current)]
            : throw WordReader.Unexpected("'leaf' or 'split'", words.Word());
    }

    private (int A, int B) ReadPair(ExactCase current) =>
        OpenPair(current, words.Block(current.Problem), words.Block(current.Problem));

    /// <summary>What a node's own rows prove: a bound, and the pairs that both its children keep fixed.</summary>
    private sealed class CheckedNode(BigInteger bound)
    {
        public BigInteger Bound => bound;

        public List<(int A, int B)> Together { get; } = [];

        public List<(int A, int B)> Apart { get; } = [];

        /// <summary>A bound on the partitions that break a fixing.</summary>
        public BigInteger? Excluded { get; set; }
    }
}
