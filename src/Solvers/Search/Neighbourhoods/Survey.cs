using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// The bound of a ledger, and where its gap lies. With the reduced costs r, the bound is Σ y · limit + Σ max(0, r). It
/// exceeds a partition's value by y times the slack of each row, and by |r| for each pair that goes against its sign.
/// </summary>
/// <param name="Bound">It allows for rounding error.</param>
/// <param name="Gaps">Each node's share of that excess.</param>
/// <param name="Work">What the survey took.</param>
internal sealed record Survey(double Bound, double[] Gaps, long Work)
{
    public static Survey Of(Subproblem part, Ledger ledger, Communities best, int threads)
    {
        var gaps = new double[part.NodeCount];
        var shares = new (double Gains, long Work)[threads];
        Workers.Run(threads, thread => shares[thread] = AddPairs(part.Weights, ledger, best, gaps, thread, threads));

        var limit = default(CompensatedSum);
        var rows = ledger.Rows;
        for (var row = 0; row < rows.Count; row++)
        {
            var terms = rows.Terms(row);
            var gap = rows.Multiplier(row) * Slack(rows.FamilyOf(row), terms, best.Labels) / terms.Length;
            limit.Add(rows.Multiplier(row) * Limit(rows.FamilyOf(row), terms));
            foreach (var term in gap > 0 ? terms : [])
            {
                gaps[term.Node] += gap;
            }
        }

        foreach (var lemma in ledger.Lemmas)
        {
            var gap = lemma.Slack(best.Labels) / lemma.Nodes.Length;
            limit.Add(lemma.Limit);
            Array.ForEach(lemma.Nodes, node => gaps[node] += gap);
        }

        var sum = limit.Total + shares.Sum(share => share.Gains);
        var work = shares.Sum(share => share.Work) + (10L * rows.AllTerms.Length);
        return new Survey(part.ValueAlone + (sum * (1 + RoundingError.Relative)), gaps, work);
    }

    /// <summary>The right side of a cut or a cycle. It is never negative, nor is that of a lemma.</summary>
    public static int Limit(Family family, ReadOnlySpan<RowTerm> terms)
    {
        var limit = 0;
        foreach (var term in terms)
        {
            limit += Family.Pairs(term.Coefficient);
        }

        return family == Family.Cycle ? terms.Length - 2 : limit;
    }

    /// <summary>By how much a partition stays below the limit: for a cut, Σ f(b(C)) over its communities.</summary>
    public static int Slack(Family family, ReadOnlySpan<RowTerm> terms, int[] labels)
    {
        var slack = 0;
        if (family == Family.Cycle)
        {
            for (var at = 1; at < terms.Length; at++)
            {
                slack += labels[terms[at - 1].Node] == labels[terms[at].Node] ? 0 : 1;
            }

            return slack - (labels[terms[0].Node] == labels[terms[^1].Node] ? 0 : 1);
        }

        for (var at = 0; at < terms.Length; at++)
        {
            var (label, met) = (labels[terms[at].Node], 0);
            foreach (var earlier in terms[..at])
            {
                met += labels[earlier.Node] == label ? earlier.Coefficient : 0;
            }

            slack += Family.Pairs(terms[at].Coefficient) + (met * terms[at].Coefficient);
        }

        return slack;
    }

    /// <summary>Returns Σ max(0, r) over the pairs of one thread's nodes, and the work.</summary>
    private static (double, long) AddPairs(
        PairWeights weights, Ledger ledger, Communities best, double[] gaps, int thread, int threads)
    {
        var loads = new PairLoads(weights.NodeCount);
        var gains = default(CompensatedSum);
        foreach (var node in best.Order.AsSpan(Workers.RangeOf(thread, threads, weights.NodeCount)))
        {
            loads.Clear();
            foreach (var (row, place) in ledger.RowsOf(node))
            {
                loads.Add(ledger.Rows, row, place);
            }

            foreach (var (lemma, place) in ledger.LemmasOf(node))
            {
                Ledger.Load(loads, lemma, place);
            }

            loads.Subtract(weights.Links.ColumnsOf(node), weights.Links.ValuesOf(node));
            loads.List(weights.Rank > 0 ? best.MatesOf(node) : []);
            foreach (var other in loads.Partners)
            {
                var reduced = other == node ? 0 : -loads[other] - weights.Null(node, other);
                gaps[node] += Math.Max(best.Labels[node] == best.Labels[other] ? -reduced : reduced, 0) / 2;
                if (other > node && reduced + loads.ErrorOf(other) is > 0 and var gain)
                {
                    gains.Add(gain);
                }
            }
        }

        return (gains.Total, 2 * loads.Work);
    }
}
