using System.Numerics;
using System.Runtime.InteropServices;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates.Communities;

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

    private CommunityChecker(RoundedCase rounded, BigInteger level, CancellationToken token)
    {
        (_problem, _bound, _cancellation) = (rounded.Case.Problem, level, token);
        _sets = new ProfitableSets(rounded, threads: 1, token);
    }

    /// <summary>Reads the step, and bounds the case's partitions.</summary>
    /// <param name="current">The case.</param>
    /// <param name="words">The certificate, after the word <c>communities</c>.</param>
    /// <param name="divisor">The whole numbers in one unit of the objective.</param>
    public static BigInteger Bound(ExactCase current, WordReader words, BigInteger divisor)
    {
        var problem = current.Problem;
        var unit = Rational.Of(words.Number()) * new Rational(divisor, 1);
        ThrowUnless(unit.Top > 0, "the unit of the prices is not positive");
        ThrowUnless(problem.Count is > 0 and <= RoundedCase.MostBlocks, "prices need from 1 to 128 blocks");
        var level = words.Whole(-MostLevel, MostLevel);
        var rounded = new RoundedCase(current, unit, ReadPrices(problem, words));

        var all = UInt128.MaxValue >> (RoundedCase.MostBlocks - problem.Count);
        var list = new ProfitableSets(rounded, words.Threads, words.Cancellation).List(all, cut: 0);
        var atLevel = problem.Constant + Whole.Floor(level * unit.Top, unit.Bottom);
        var (checkers, need) = (new CommunityChecker[words.Threads], level - rounded.Prices.Sum());

        // Each first community goes to one thread.
        var taken = -1;
        Workers.Run(checkers.Length, lane =>
        {
            checkers[lane] = new CommunityChecker(rounded, atLevel, words.Cancellation);
            checkers[lane].Cover(all, need, cut: 0, list, _ => Interlocked.Increment(ref taken));
        });
        return checkers.Max(checker => checker._bound);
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
    /// <param name="after">The place in the list that this thread tries after another, or after −1.</param>
    private void Cover(UInt128 rest, long need, long cut, ReadOnlySpan<ProfitableSet> list, Func<int, int> after)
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
        var scaled = need * ProfitableSet.RateScale;
        for (var at = after(-1); at < list.Length && list[at].Rate * count >= scaled; at = after(at))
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
            Cover(rest & ~blocks, need - profit, cut, CollectionsMarshal.AsSpan(disjoint), last => last + 1);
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
