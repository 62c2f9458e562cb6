using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>One thread's violated inequalities, ranked by violation per entry, since sweeps pay by the entry.</summary>
/// <param name="known">The rows that the program has.</param>
internal sealed class Candidates(RowFilter known)
{
    public const float LeastViolation = 0.01f;

    /// <summary>Sixteen ranks for each halving of the score.</summary>
    public const int Ranks = 256;

    private readonly List<(long Hash, int Rank)> _marks = [];

    public InequalityList Rows { get; } = new();

    /// <summary>The space that the rows of each rank would take in the store, the best rank first.</summary>
    public long[] SizeOfRank { get; } = new long[Ranks];

    public bool IsKnown(long hash) => known.Contains(hash);

    public void Add(RowKind kind, ReadOnlySpan<Term> terms, double violation, int entries)
    {
        var hash = Inequality.Hash(kind, terms);
        if (!known.Contains(hash))
        {
            var rank = Math.Clamp((BitConverter.SingleToInt32Bits(2f) - BitConverter.SingleToInt32Bits((float)violation / entries)) >> 19, 0, Ranks - 1);
            Rows.Add(kind, terms, 0);
            _marks.Add((hash, rank));
            SizeOfRank[rank] += terms.Length + entries;
        }
    }

    /// <summary>The new rows above a rank, and a share of those at it, in the order found: neighbours in it share variables.</summary>
    public List<int> Choose(int lastRank, double share)
    {
        var (chosen, credit) = (new List<int>(), 0.0);
        var marks = CollectionsMarshal.AsSpan(_marks);
        for (var row = 0; row < marks.Length; row++)
        {
            credit += marks[row].Rank == lastRank ? share : 0;
            if (marks[row].Rank < lastRank || (marks[row].Rank == lastRank && credit >= 1))
            {
                credit -= marks[row].Rank == lastRank ? 1 : 0;
                if (known.Add(marks[row].Hash))
                {
                    chosen.Add(row);
                }
            }
        }

        return chosen;
    }

    public void Clear()
    {
        Rows.Clear();
        _marks.Clear();
        Array.Clear(SizeOfRank);
    }
}
