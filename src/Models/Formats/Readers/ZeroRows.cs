namespace Qmax.Models.Formats.Readers;

/// <summary>Rows of weight 0. They are no edges, but a graph remembers them.</summary>
internal sealed class ZeroRows
{
    private List<(int Source, int Target, bool IsArc)> _rows = [];

    /// <summary>The rows that were set aside as they were read.</summary>
    public int Count => _rows.Count;

    /// <summary>Drops the pairs that have only rows of weight 0. Weights that cancel still leave an edge.</summary>
    public static Graph Drop(Graph listed, EdgeBuffer rows)
    {
        if (!listed.IsWeighted || !Array.Exists(listed.Adjacency.Values, weight => weight == 0))
        {
            return listed;
        }

        var cancelled = rows.Edges()
            .Where(row => row.Weight != 0 && listed.Adjacency[row.Source, row.Target] == 0)
            .Select(row => listed.IsDirected || row.Source < row.Target
                ? (row.Source, row.Target)
                : (row.Target, row.Source))
            .ToHashSet();
        var edges = listed.Edges
            .Where(edge => edge.Weight != 0 || cancelled.Contains((edge.Source, edge.Target)))
            .ToArray();
        if (edges.Length == listed.EdgeCount)
        {
            return listed;
        }

        var matrix = SparseMatrix.FromEntries(listed.NodeCount, edges, mirror: !listed.IsDirected);
        return new Graph(matrix, listed.IsDirected, listed.Names)
        {
            ZeroRows = [.. listed.Edges.Where(edge => edge.Weight == 0)],
        };
    }

    public void Add(int source, int target, bool isArc) => _rows.Add((source, target, isArc));

    public void Renumber(int[] newIndex) =>
        _rows = _rows.ConvertAll(row => (newIndex[row.Source], newIndex[row.Target], row.IsArc));

    /// <summary>Among arcs, an edge goes both ways.</summary>
    public Edge[] AsEdges(bool isAmongArcs)
    {
        var goBothWays = isAmongArcs || _rows.Exists(row => row.IsArc);
        var reversed = _rows.Where(row => goBothWays && !row.IsArc).Select(row => new Edge(row.Target, row.Source, 1));
        return [.. _rows.Select(row => new Edge(row.Source, row.Target, 1)), .. reversed];
    }
}
