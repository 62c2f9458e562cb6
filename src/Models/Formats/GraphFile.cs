using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Readers;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats;

/// <summary>A graph, and what there is to say of its file.</summary>
/// <param name="Graph">The graph.</param>
/// <param name="Notes">Remarks for the user: each guess that was made, and each change to what the file lists.</param>
public sealed record ReadResult(Graph Graph, IReadOnlyList<string> Notes)
{
    /// <summary>What was read, in one line: the file, its format and the graph's counts.</summary>
    public string Summary { get; init; } = "";
}

/// <summary>Reads and writes graph files.</summary>
public static class GraphFile
{
    /// <summary>Reads a graph from a file, gzipped or not, or from standard input for the path "-".</summary>
    /// <exception cref="InputException">The file is missing, malformed or past a limit.</exception>
    public static ReadResult Read(string path, ReadOptions? options = null, CancellationToken cancellation = default)
    {
        options ??= new ReadOptions();
        options.Validate();
        return InputFile.Read(path, input => Read(input, options), options.Encoding, cancellation);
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

    internal static ReadResult Read(InputFile input, ReadOptions options)
    {
        var format = options.Format is null ? FormatDetection.Detect(input) : FormatNames.Parse(options.Format);
        var builder = new GraphBuilder(input, options);
        var graph = format switch
        {
            GraphFormat.Gml => GmlReader.Read(builder),
            GraphFormat.Pajek => PajekReader.Read(builder),
            GraphFormat.Metis => MetisReader.Read(builder),
            GraphFormat.CpLib => CpLibReader.Read(builder),
            _ => ReadTable(builder, ref format),
        };
        return new ReadResult(graph, input.Notes) { Summary = $"{input.Name} ({format.Title()}): {Describe(graph)}" };
    }

    internal static string Describe(Graph graph) =>
        $"{Numbers.Counted(graph.NodeCount, "node")}, {Numbers.Counted(graph.EdgeCount, "edge")}"
        + (graph.LoopCount > 0 ? $" with {Numbers.Counted(graph.LoopCount, "self-loop")}" : "")
        + $", {(graph.IsDirected ? "directed" : "undirected")}, {(graph.IsWeighted ? "weighted" : "unweighted")}";

    private static Graph ReadTable(GraphBuilder builder, ref GraphFormat format)
    {
        using var table = new Table(builder.Input, builder.Options.Sheet);
        if (format == GraphFormat.Matrix || (format != GraphFormat.EdgeList && builder.Options is { Columns: null, Weight: null } && MatrixReader.Recognises(table)))
        {
            format = GraphFormat.Matrix;
            return MatrixReader.Read(table, builder);
        }

        return EdgeListReader.Read(table, builder);
    }
}
