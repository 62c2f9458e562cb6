using static System.FormattableString;

namespace Qmax.Models.Certificates;

/// <summary>
/// The input of the verified checker: the graph, and then the certificate as it stands. Nothing that the checker here
/// derives goes into it, so the two judge a proof independently.
/// </summary>
internal static class ProofExport
{
    /// <param name="subject">What the certificate is about.</param>
    /// <param name="magnitude">The size of the numbers in a value, which says how far a claim may be rounded.</param>
    /// <param name="certificate">Its whole text.</param>
    /// <param name="output">Where all goes.</param>
    /// <param name="cancellation">Stops the copy.</param>
    public static void Write(
        Subject subject, double magnitude, TextReader certificate, TextWriter output, CancellationToken cancellation)
    {
        var graph = subject.Graph;
        var nodes = Enumerable.Range(0, graph.NodeCount);
        Edge[] coupling = [.. Coupling(graph)];
        output.WriteLine("qmax-proof");
        output.WriteLine(Invariant($"nodes {graph.NodeCount} {(graph.IsDirected ? "directed" : "undirected")}"));
        output.WriteLine(Invariant($"edges {graph.Edges.Count() + coupling.Length}"));
        foreach (var (source, target, weight) in graph.Edges.Concat(coupling))
        {
            output.WriteLine(Invariant($"{source} {target} {weight}"));
        }

        if (subject.Objective == "barber")
        {
            output.WriteLine($"modes {string.Join(' ', nodes.Select(graph.ModeOf))}");
        }

        if (graph.Layers is { } layers)
        {
            output.WriteLine($"layers {string.Join(' ', nodes.Select(layers.LayerOf))}");
        }

        output.WriteLine(Invariant($"magnitude {magnitude}"));
        var buffer = new char[1 << 16];
        for (int count; (count = certificate.Read(buffer)) > 0;)
        {
            cancellation.ThrowIfCancellationRequested();
            output.Write(buffer, 0, count);
        }
    }

    /// <summary>The coupling of the layers as edges, or as an arc each way.</summary>
    private static IEnumerable<Edge> Coupling(Graph graph) => graph.Layers is not { } layers
        ? []
        : from pair in RuleChecker.Touching(graph)
          where layers.LayerOf(pair.A) != layers.LayerOf(pair.B)
          from ends in graph.IsDirected ? [pair, (pair.B, pair.A)] : new[] { pair }
          select new Edge(ends.A, ends.B, layers.Coupling);
}
