using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Readers;
using Qmax.Models.Formats.Tables;
using Qmax.Models.Formats.Writers;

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
        return InputFile.Read(path, input => Read(input, options), options.Encoding, null, cancellation);
    }

    /// <summary>Writes a graph, whole or not at all, and returns warnings about what the format cannot hold.</summary>
    /// <param name="path">The file, gzipped if it ends in .gz.</param>
    /// <param name="graph">The graph.</param>
    /// <param name="partition">Becomes the node attribute "community" in GML, GraphML and GEXF.</param>
    /// <param name="format">edgelist, csv, tsv, gml, pajek, metis, mtx, graphml or gexf; by default that of the extension.</param>
    /// <exception cref="InputException">The path cannot be written, or the format is unknown.</exception>
    public static IReadOnlyList<string> Write(string path, Graph graph, Partition? partition = null, string? format = null)
    {
        var chosen = FormatNames.ToWrite(path, format);
        CheckSize(graph, partition);
        IReadOnlyList<string> warnings = [];
        AtomicFile.WriteText(path, text => warnings = new GraphWriter(text, graph, partition, chosen).Write());
        return warnings;
    }

    internal static void CheckSize(Graph graph, Partition? partition)
    {
        if (partition is not null && partition.NodeCount != graph.NodeCount)
        {
            throw new InputException($"the partition has {partition.NodeCount} nodes, but the graph has {graph.NodeCount}");
        }
    }

    internal static ReadResult Read(InputFile input, ReadOptions options)
    {
        var format = options.Format is null ? FormatDetection.Detect(input) : FormatNames.Parse(options.Format);
        var graph = Read(new GraphBuilder(input, options), ref format);
        return new ReadResult(graph, input.Notes) { Summary = $"{input.Name} ({format.Title()}): {Describe(graph)}" };
    }

    /// <summary>A table's format becomes that of a matrix if its rows show one.</summary>
    internal static Graph Read(GraphBuilder builder, ref GraphFormat format) => format switch
    {
        GraphFormat.Gml => GmlReader.Read(builder),
        GraphFormat.Pajek => PajekReader.Read(builder),
        GraphFormat.Metis => MetisReader.Read(builder),
        GraphFormat.MatrixMarket => MatrixMarketReader.Read(builder),
        GraphFormat.Dl => DlReader.Read(builder),
        GraphFormat.GraphMl => GraphMlReader.Read(builder),
        GraphFormat.Gexf => GexfReader.Read(builder),
        GraphFormat.CpLib => CpLibReader.Read(builder),
        _ => ReadTable(builder, ref format),
    };

    internal static string Describe(Graph graph) =>
        $"{Numbers.Counted(graph.NodeCount, "node")}, {Numbers.Counted(graph.EdgeCount, "edge")}"
        + (graph.LoopCount > 0 ? $" with {Numbers.Counted(graph.LoopCount, "self-loop")}" : "")
        + $", {(graph.IsDirected ? "directed" : "undirected")}, {(graph.IsWeighted ? "weighted" : "unweighted")}";

    private static Graph ReadTable(GraphBuilder builder, ref GraphFormat format)
    {
        using var table = new Table(builder.Input, builder.Options.Sheet);
        var comments = EdgeListComments.Of(builder.Input);
        if (format == GraphFormat.Matrix || (format != GraphFormat.EdgeList && !comments.DeclaresGraph && builder.Options is { Columns: null, Weight: null } && MatrixReader.Recognises(table)))
        {
            format = GraphFormat.Matrix;
            return MatrixReader.Read(table, builder);
        }

        return EdgeListReader.Read(table, builder, comments);
    }
}
