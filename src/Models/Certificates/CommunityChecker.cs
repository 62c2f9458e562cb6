using System.Numerics;
using System.Runtime.InteropServices;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates;

/// <summary>
/// The step <c>communities</c>. It visits every partition whose rounded weight reaches a level, so it proves the
/// greater of that level and the best exact value that it meets. The prices only make the search quick.
/// </summary>
internal sealed class CommunityChecker
{
    private const int MostLevel = 1 << 24;
    private const int MostPrice = 1 << 20;

    private readonly ExactProblem _problem;
    private readonly ProfitableSets _sets;
    private readonly CancellationToken _cancellation;
    private readonly Stack<UInt128> _chosen = [];
    private BigInteger _bound;

    private CommunityChecker(ExactProblem problem, ProfitableSets sets, BigInteger level, CancellationToken token) =>
        (_problem, _sets, _bound, _cancellation) = (problem, sets, level, token);

    /// <summary>Reads the step, and bounds the case's partitions.</summary>
    /// <param name="current">The case.</param>
    /// <param name="words">The certificate, after the word <c>communities</c>.</param>
    /// <param name="divisor">The whole numbers in one unit of the objective.</param>
    public static BigInteger Bound(ExactCase current, WordReader words, BigInteger divisor)
    {
        var problem = current.Problem;
        var unit = Rational.Of(words.Number()) * new Rational(divisor, 1);
        ThrowUnless(unit.Top > 0, "the unit of the prices is not positive");
        ThrowUnless(problem.Count is > 0 and <= ProfitableSets.MostBlocks, "prices need from 1 to 128 blocks");
        var level = words.Whole(-MostLevel, MostLevel);
        var prices = ReadPrices(problem, words);

        var sets = new ProfitableSets(current, unit, prices, words.Cancellation);
        var atLevel = problem.Constant + Whole.Floor(level * unit.Top, unit.Bottom);
        var checker = new CommunityChecker(problem, sets, atLevel, words.Cancellation);
        var all = UInt128.MaxValue >> (ProfitableSets.MostBlocks - problem.Count);
        checker.Cover(all, level - prices.Sum(), cut: 0, sets.List(all, cut: 0));
        return checker._bound;
    }

    private static long[] ReadPrices(ExactProblem problem, WordReader words)
    {
        var prices = new long?[words.Whole(problem.Count, problem.Count)];
        for (var read = 0; read < prices.Length; read++)
        {
            var block = words.Block(problem);
            ThrowUnless(prices[block] is null, "a block has two prices");
            prices[block] = words.Whole(-MostPrice, MostPrice);
        }

        return Array.ConvertAll(prices, price => price!.Value);
    }

    /// <summary>
    /// Whether a partition of the rest, which avoids the taken blocks, may earn a positive need. No block earns more
    /// than the rate of the first set that holds it, and unlisted sets earn nothing.
    /// </summary>
    private static bool MayEarn(UInt128 rest, long need, ReadOnlySpan<ProfitableSet> list, UInt128 taken)
    {
        var (lacking, left) = (need * ProfitableSet.RateScale, ProfitableSet.Count(rest));
        foreach (ref readonly var set in list)
        {
            if ((set.Blocks & taken) != 0)
            {
                continue;
            }

            if (lacking <= 0 || set.Rate * left < lacking)
            {
                break;
            }

            var met = ProfitableSet.Count(set.Blocks & rest);
            (lacking, left, rest) = (lacking - (set.Rate * met), left - met, rest & ~set.Blocks);
        }

        return lacking <= 0;
    }

    /// <summary>Visits the partitions of the rest whose profits add up to the need.</summary>
    /// <param name="rest">The blocks that no chosen community holds.</param>
    /// <param name="need">What their communities must earn.</param>
    /// <param name="cut">By so much each price is lower than the certificate's.</param>
    /// <param name="list">By descending rate, the sets of positive profit that may still be chosen.</param>
    private void Cover(UInt128 rest, long need, long cut, ReadOnlySpan<ProfitableSet> list)
    {
        var count = ProfitableSet.Count(rest);
        if (count == 0)
        {
            Evaluate(need);
            return;
        }

        // Unlisted sets might earn enough, so prices fall until the need is positive.
        if (need <= 0)
        {
            var more = ((2 * (1 - need)) + count - 1) / count;
            var unlisted = _sets.List(rest, cut + more).Where(set => set.Cheapened(-more).Profit <= 0);
            list = (ProfitableSet[])[.. list.ToArray().Select(set => set.Cheapened(more)), .. unlisted];
            (need, cut) = (need + (more * count), cut + more);
        }

        // The first community in the order of the list has at least the mean rate.
        List<ProfitableSet> disjoint = [];
        for (var at = 0; at < list.Length && list[at].Rate * count >= need * ProfitableSet.RateScale; at++)
        {
            _cancellation.ThrowIfCancellationRequested();
            var (blocks, profit) = (list[at].Blocks, list[at].Profit);
            var later = list[(at + 1)..];
            if (!MayEarn(rest & ~blocks, need - profit, later, blocks))
            {
                continue;
            }

            disjoint.Clear();
            foreach (ref readonly var set in later)
            {
                if ((set.Blocks & blocks) == 0)
                {
                    disjoint.Add(set);
                }
            }

            _chosen.Push(blocks);
            Cover(rest & ~blocks, need - profit, cut, CollectionsMarshal.AsSpan(disjoint));
            _chosen.Pop();
        }
    }

    private void Evaluate(long need)
    {
        if (need > 0)
        {
            return;
        }

        var value = _problem.Constant;
        foreach (var members in _chosen.Select(ProfitableSet.Members))
        {
            value += Whole.Sum(members.SelectMany((a, at) => members.Take(at).Select(b => _problem.Weight(a, b))));
        }

        _bound = BigInteger.Max(_bound, value);
    }
}
