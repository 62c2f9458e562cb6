namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>The inequality Σ w_ab x_ab ≤ Limit on a few nodes, which a tree of its own has proven.</summary>
/// <param name="Nodes">Those of the part.</param>
/// <param name="Weights">The w, by the nodes' places. They are whole multiples of the grid.</param>
/// <param name="Limit">At least what the tree proves.</param>
/// <param name="Tree">Its packed text, with the grid for a unit and places for nodes.</param>
internal sealed record Lemma(int[] Nodes, SparseMatrix Weights, double Limit, byte[] Tree)
{
    public long Bytes => (50L * Nodes.Length) + (12L * Weights.EntryCount) + Tree.Length;

    /// <summary>Each pair of a symmetric matrix once.</summary>
    public static IEnumerable<Edge> PairsOf(SparseMatrix matrix)
    {
        for (var row = 0; row < matrix.Size; row++)
        {
            for (var at = matrix.Offsets[row]; at < matrix.Offsets[row + 1]; at++)
            {
                if (row < matrix.Columns[at])
                {
                    yield return new Edge(row, matrix.Columns[at], matrix.ValueAt(at));
                }
            }
        }
    }

    /// <summary>By how much a partition of the part stays below the limit.</summary>
    public double Slack(int[] labels) => Limit - PairsOf(Weights)
        .Sum(pair => labels[Nodes[pair.Source]] == labels[Nodes[pair.Target]] ? pair.Weight : 0);
}
