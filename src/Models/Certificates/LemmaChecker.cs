using System.Numerics;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates;

/// <summary>
/// Reads weights on the pairs of some blocks, and a proof of a bound for them as a problem of their own. Every
/// partition of the case parts those blocks somehow, so Σ weight · x is at most that bound.
/// </summary>
internal static class LemmaChecker
{
    private const long MostWeight = 1L << 60;

    /// <summary>Hands each weight to <paramref name="add"/>, and returns the bound.</summary>
    public static Int128 Read(ExactProblem problem, WordReader words, Action<int, int, long> add)
    {
        ThrowUnless(!words.IsInLemma, "a lemma holds another");
        var blocks = words.Counted(() => words.Block(problem));
        ThrowUnless(blocks.Count > 0 && blocks.Distinct().Count() == blocks.Count, "a lemma needs distinct blocks");
        var links = blocks.Select(_ => new Dictionary<int, BigInteger>()).ToArray();
        for (var count = words.Index(); count > 0; count--)
        {
            var (i, j) = (words.Index(blocks.Count), words.Index(blocks.Count));
            var weight = words.Whole(-MostWeight, MostWeight);
            ThrowUnless(i < j, "a lemma's pair must have its lower place first");
            links[i][j] = links[j][i] = links[i].GetValueOrDefault(j) + weight;
            add(blocks[i], blocks[j], weight);
        }

        var own = ExactProblem.OfNodes(links, [], 0);
        words.IsInLemma = true;
        var bound = new PresolveChecker(words, new TreeChecker(words, divisor: 1), own.Step()).Bound(own);
        words.IsInLemma = false;
        return (Int128)bound;
    }
}
