using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>One thread's violated inequalities, ranked by what they may gain over what they cost the sweeps.</summary>
/// <param name="known">The rows that the program has.</param>
/// <param name="weights">Of the nodes.</param>
/// <param name="sparsity">That of the relaxation.</param>
internal sealed class Candidates(RowFilter known, NodeWeights weights, Sparsity sparsity = Sparsity.None)
{
    /// <summary>Sixteen ranks for each halving of the score.</summary>
    public const int Ranks = 512;

    private const float BestScore = NodeWeights.Heaviest * NodeWeights.Heaviest;

    /// <summary>A float's bits grow with its logarithm: by 2²³ for a doubling, and so by 2¹⁹ for a rank.</summary>
    private const int RankShift = 19;

    /// <summary>A round wants rows up to so many ranks worse than those that the last one admitted.</summary>
    private const int SpareRanks = 12;

    /// <summary>After a round that left room, the next wants only so many ranks more, or it would be flooded.</summary>
    private const int MostNewRanks = 16;

    private readonly List<(long Hash, int Rank)> _marks = [];

    /// <summary>Most violated rows would never be admitted, and are dropped before they cost a hash.</summary>
    private int _worstRank = Ranks - 1;

    /// <inheritdoc cref="RoundPlan.LeastViolation"/>
    public float LeastViolation { get; set; }

    public InequalityList Rows { get; } = new();

    /// <summary>The space that the rows of each rank would take in the store, the best rank first.</summary>
    public long[] SizeOfRank { get; } = new long[Ranks];

    public bool IsKnown(long hash) => known.Contains(hash);

    /// <summary>A cut charges the pairs of its nodes with b &gt; 0, and the lightest limits its multiplier.</summary>
    public void AddCut(ReadOnlySpan<RowTerm> terms, double violation, int entries) =>
        Add(Family.Cut, terms, (float)violation * (weights.AreEven ? 1 : LightestPair(terms)), entries);

    public void Add(Family family, ReadOnlySpan<RowTerm> terms, double violation, int entries)
    {
        var rank = RankOf((float)violation / CostOf(entries));
        if (rank > _worstRank)
        {
            return;
        }

        var hash = family.Hash(terms);
        if (known.Contains(hash))
        {
            return;
        }

        Rows.Add(family, terms, 0);
        _marks.Add((hash, rank));
        SizeOfRank[rank] += terms.Length + entries;
    }

    /// <summary>The violation below which a triangle with these two outer nodes is not wanted.</summary>
    public float LeastViolationOfTriangle(int a, int b) =>
        Math.Max(LeastViolation, ScoreOf(_worstRank + 1) * CostOf(3) / (weights[a] * weights[b]));

    /// <summary>
    /// The new rows above a rank and a share of those at it, in the order found, which suits the cache.
    /// </summary>
    public List<int> Choose(int lastRank, double share)
    {
        var chosen = new List<int>();
        var credit = 0.0;
        var marks = CollectionsMarshal.AsSpan(_marks);
        for (var row = 0; row < marks.Length; row++)
        {
            var (hash, rank) = marks[row];
            var isWanted = rank < lastRank;
            if (rank == lastRank)
            {
                credit += share;
                isWanted = credit >= 1;
                credit -= isWanted ? 1 : 0;
            }

            if (isWanted && known.Add(hash))
            {
                chosen.Add(row);
            }
        }

        return chosen;
    }

    /// <summary>Wants no more rows of the ranks that the better ones have already pushed out of an allowance.</summary>
    public void Narrow(long allowance)
    {
        for (var rank = 0; rank < _worstRank; rank++)
        {
            allowance -= SizeOfRank[rank];
            _worstRank = allowance < 0 ? rank : _worstRank;
        }
    }

    /// <summary>Ends a round that admitted rows up to a rank. Reopening wants all ranks again.</summary>
    public void Clear(int lastRank, bool reopens)
    {
        var wanted = reopens ? Ranks : Math.Min(_worstRank + MostNewRanks, lastRank + SpareRanks);
        _worstRank = Math.Min(Ranks - 1, wanted);
        Rows.Clear();
        _marks.Clear();
        Array.Clear(SizeOfRank);
    }

    private static int RankOf(float score)
    {
        var belowBest = BitConverter.SingleToInt32Bits(BestScore) - BitConverter.SingleToInt32Bits(score);
        return Math.Clamp(belowBest >> RankShift, 0, Ranks - 1);
    }

    private static float ScoreOf(int rank) =>
        BitConverter.Int32BitsToSingle(BitConverter.SingleToInt32Bits(BestScore) - (rank << RankShift));

    /// <summary>
    /// Sweeps pay by the entry, and among uneven pairs a long row also moves more slowly. A sparse problem needs its
    /// long rows, so there a row counts by its distance from the solution, scaled to stay within the ranks.
    /// </summary>
    private float CostOf(int entries) =>
        sparsity != Sparsity.None ? NodeWeights.Heaviest * MathF.Sqrt(entries)
        : weights.AreEven ? entries
        : entries * MathF.Sqrt(entries);

    private float LightestPair(ReadOnlySpan<RowTerm> terms)
    {
        var (lightest, second) = (NodeWeights.Heaviest, NodeWeights.Heaviest);
        foreach (var term in terms)
        {
            var weight = term.Coefficient > 0 ? weights[term.Node] : NodeWeights.Heaviest;
            second = float.MinNative(second, float.MaxNative(lightest, weight));
            lightest = float.MinNative(lightest, weight);
        }

        return lightest * second;
    }
}
