using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>
/// The terms are the k nodes of a path. If each is together with the next, so are its ends:
/// Σ x over the path − x of the ends ≤ k − 2.
/// </summary>
internal sealed class CycleFamily : Family
{
    public override string Keyword => "cycle";

    public override RowSearch? NewSearch(Searcher searcher) =>
        searcher.Sparsity == Sparsity.Cycles ? new CycleSearch(searcher) : null;

    public override int Enter(ReadOnlySpan<RowTerm> terms, Subproblem problem, RowWriter row)
    {
        for (var at = 1; at < terms.Length; at++)
        {
            row.Add(terms[at - 1].Node, terms[at].Node, 1);
        }

        row.Add(terms[0].Node, terms[^1].Node, -1);
        return terms.Length - 2;
    }

    public override int MostEntries(ReadOnlySpan<RowTerm> terms, Subproblem problem) => terms.Length;

    /// <summary>Where the path now meets itself, the loop is left out.</summary>
    public override bool Contract(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result)
    {
        foreach (var term in terms)
        {
            var earlier = result.Count - 1;
            while (earlier >= 0 && result[earlier].Node != coarse[term.Node])
            {
                earlier--;
            }

            if (earlier >= 0)
            {
                result.RemoveRange(earlier, result.Count - earlier);
            }

            result.Add(new RowTerm(coarse[term.Node], 1));
        }

        return result.Count > 2;
    }

    public override void Spell(ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers) =>
        SpellNodes(terms.Length, terms, names, numbers);

    /// <summary>The order counts, but not the direction.</summary>
    public override long Hash(ReadOnlySpan<RowTerm> terms)
    {
        long hash = Code;
        for (var at = 1; at < terms.Length; at++)
        {
            hash += terms[at - 1].Hash * terms[at].Hash;
        }

        return hash;
    }
}
