namespace Qmax.Models.Constraints;

/// <summary>Which nodes touch each other, as far as connected communities go.</summary>
internal static class Adjacency
{
    /// <summary>
    /// A symmetric pattern: distinct nodes touch if an edge or an arc of positive weight, or a positive coupling, joins
    /// them.
    /// </summary>
    public static SparseMatrix Of(Graph graph)
    {
        if (graph is { IsDirected: false, LoopCount: 0, Layers: null }
            && Array.TrueForAll(graph.Adjacency.StoredValues, weight => weight > 0))
        {
            return graph.Adjacency.AsOnes();
        }

        var coupled = graph.Layers is { Coupling: > 0 } layers ? layers.CoupledPairs(1, graph.EdgeCount) : [];
        Edge[] edges = [.. graph.EdgesBetweenNodes.Where(edge => edge.Weight > 0), .. coupled];
        return SparseMatrix.FromEntries(graph.NodeCount, edges, mirror: true).AsOnes();
    }

    /// <summary>Compact labels of the connected pieces into which the communities fall.</summary>
    public static int[] Pieces(this SparseMatrix adjacency, ReadOnlySpan<int> labels, out int count)
    {
        var pieces = new DisjointSets(adjacency.Size);
        for (var node = 0; node < adjacency.Size; node++)
        {
            foreach (var other in adjacency.ColumnsOf(node))
            {
                if (other < node && labels[other] == labels[node])
                {
                    pieces.Union(node, other);
                }
            }
        }

        return pieces.ToLabels(out count);
    }
}
