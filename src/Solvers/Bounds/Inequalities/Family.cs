using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds.Inequalities;

/// <summary>
/// A family of inequalities Σ a_ij x_ij ≤ limit that every feasible partition obeys. A row is its family and a list of
/// terms, and that is all that a checkpoint holds of it. To add a family, put it at the end of <see cref="All"/>, and
/// give it a twin in the checker's RowSum. Below, f(t) = t (t − 1) / 2 is the number of pairs among t nodes.
/// </summary>
internal abstract class Family
{
    public static Family Cut { get; } = new CutFamily();

    public static Family Cycle { get; } = new CycleFamily();

    /// <summary>Checkpoints name a family by its place here.</summary>
    public static Family[] All { get; } = Numbered(
    [
        Cut,
        new SizeFamily(isWeighed: false, isGreatest: true),
        new SizeFamily(isWeighed: false, isGreatest: false),
        new LackFamily(),
        new CrowdFamily(),
        new ForestFamily(),
        Cycle,
        new SizeFamily(isWeighed: true, isGreatest: true),
        new SizeFamily(isWeighed: true, isGreatest: false),
        new SeparatorFamily(),
    ]);

    /// <summary>Its place in <see cref="All"/>.</summary>
    public byte Code { get; private set; }

    /// <summary>The word that begins its rows in a certificate.</summary>
    public abstract string Keyword { get; }

    /// <summary>One thread's search for violated rows. Null if the problem has no use for the family.</summary>
    public abstract RowSearch? NewSearch(Searcher searcher);

    /// <summary>Gives the writer the row's coefficients, and returns its limit.</summary>
    public abstract int Enter(ReadOnlySpan<RowTerm> terms, Subproblem problem, RowWriter row);

    /// <summary>At least the sum of the magnitudes of those coefficients.</summary>
    public abstract int MostEntries(ReadOnlySpan<RowTerm> terms, Subproblem problem);

    /// <summary>Lists the row's terms after each node i became coarse[i]. False if no row is left.</summary>
    public abstract bool Contract(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result);

    /// <summary>Lists the numbers that follow the multiplier in a certificate, which calls node i names[i].</summary>
    public abstract void Spell(ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers);

    /// <summary>Tells the search which rows it has already. The order of the terms does not count.</summary>
    public virtual long Hash(ReadOnlySpan<RowTerm> terms)
    {
        long hash = Code;
        foreach (var term in terms)
        {
            hash += term.Hash;
        }

        return hash;
    }

    /// <summary>f(t).</summary>
    public static int Pairs(int t) => t * (t - 1) / 2;

    /// <summary>Of the terms whose nodes became one, keeps the first.</summary>
    protected static void KeepDistinct(ReadOnlySpan<RowTerm> terms, int[] coarse, List<RowTerm> result)
    {
        HashSet<int> seen = [];
        foreach (var term in terms)
        {
            if (seen.Add(coarse[term.Node]))
            {
                result.Add(new RowTerm(coarse[term.Node], term.Coefficient));
            }
        }
    }

    protected static void SpellNodes(int count, ReadOnlySpan<RowTerm> terms, int[] names, List<int> numbers)
    {
        numbers.Add(count);
        foreach (var term in terms)
        {
            numbers.Add(names[term.Node]);
        }
    }

    private static Family[] Numbered(Family[] families)
    {
        foreach (var (place, family) in families.Index())
        {
            family.Code = (byte)place;
        }

        return families;
    }
}
