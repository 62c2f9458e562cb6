namespace Qmax.Models.Certificates;

/// <summary>
/// All that sets the certificates of earlier releases apart. Each format version only adds words to the one before, so
/// one checker reads them all. But releases up to 0.2.0 hashed the file's rows of weight 0 as edges.
/// </summary>
internal static class OldCertificates
{
    /// <summary>What a user is told whose certificate or checkpoint does not fit the graph.</summary>
    public const string OtherGraph =
        "is for another graph, or for this file read with other options (earlier releases read some files as --loops, "
        + "--columns SOURCE,TARGET, --no-header, --unweighted, --directed or --active-only do now)";

    /// <summary>Whether only a later version of the format has the word.</summary>
    public static bool Lacks(int version, string word) => version < word switch
    {
        "min-communities" or "fixed" or "without-rules" or "joins" or "orbit" or "lack" or "forest" => 2,
        "sweep" or "missing" => 3,
        "node-weights" or "min-weight" or "max-weight" or "balance" or "connected" => 3,
        "cycle" or "lemma" or "hubs" => 3,
        "weighed" or "separator" or "assignment" or "communities" => 3,
        _ => 0,
    };

    /// <summary>The graph with its <see cref="Graph.ZeroRows"/>, if that has the fingerprint; else null.</summary>
    public static Graph? FindGraph(Graph graph, string fingerprint, int version)
    {
        // Only release 0.1.0 gave those rows the weight 1, and it wrote version 1.
        var isUnweighted = graph.ZeroRows.Any(row => row.Weight == 1);
        if (graph.ZeroRows.Count == 0 || version > 2 || (isUnweighted && version > 1))
        {
            return null;
        }

        var matrix = SparseMatrix.FromEntries(
            graph.NodeCount, [.. graph.Edges, .. graph.ZeroRows], mirror: !graph.IsDirected);
        if (isUnweighted)
        {
            matrix = matrix.AsOnes();
        }

        var hashed = new Graph(matrix, graph.IsDirected, graph.Names);
        if (Fingerprint.Of(hashed) != fingerprint)
        {
            return null;
        }

        // Edges of weight 0 change no objective, so such a proof is about the graph itself.
        return isUnweighted ? hashed : graph;
    }
}
