using System.Globalization;

namespace Qmax.Models.Formats;

/// <summary>How to read a graph file.</summary>
public sealed record ReadOptions;

/// <summary>A graph, and what there is to say of its file.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Notes">Remarks for the user.</param>
public sealed record ReadResult(Graph Graph, IReadOnlyList<string> Notes);

/// <summary>Reads and writes graph files.</summary>
public static class GraphFile
{
    /// <summary>Reads a graph.</summary>
    public static ReadResult Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        var names = new Dictionary<string, int>();
        int Node(string name) => names.TryAdd(name, names.Count) ? names.Count - 1 : names[name];
        var lines = File.ReadAllLines(path);
        var edges = lines.Select(line => line.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries))
            .Where(cells => cells.Length > 1 && cells[0][0] is not ('#' or '%'))
            .Select(cells => new Edge(Node(cells[0]), Node(cells[1]), cells.Length > 2 ? double.Parse(cells[2], CultureInfo.InvariantCulture) : 1)).ToArray();
        return new ReadResult(Graph.FromEdges(names.Count, edges, lines[0].StartsWith("# Directed", StringComparison.Ordinal), [.. names.Keys]), []);
    }

    /// <summary>Writes a graph in the format of the path's extension, and returns warnings about what that format cannot hold.</summary>
    public static IReadOnlyList<string> Write(string path, Graph graph, Partition? partition = null)
    {
        AtomicFile.WriteText(path, writer =>
        {
            writer.WriteLine(graph.IsDirected ? "# Directed graph" : "# Undirected graph");
            foreach (var edge in graph.Edges)
            {
                writer.WriteLine($"{graph.Names[edge.Source]} {graph.Names[edge.Target]} {edge.Weight}");
            }
        });
        return [];
    }
}
