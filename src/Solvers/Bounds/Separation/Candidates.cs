using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>One thread's violated inequalities, scored by violation per entry, since sweeps pay by the entry.</summary>
/// <param name="known">The hashes of the rows that the program has.</param>
internal sealed class Candidates(KeyTable known)
{
    public static readonly float LeastViolation = (float)Tune.MinViol;

    public InequalityList Rows { get; } = new();

    public bool IsKnown(long hash) => known.Find(hash) >= 0;

    public void Add(RowKind kind, ReadOnlySpan<Term> terms, double violation, int entries) => Rows.Add(kind, terms, violation / entries);
}
