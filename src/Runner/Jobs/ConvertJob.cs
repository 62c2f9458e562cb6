using System.Text;
using Qmax.Models.Formats;
using Qmax.Models.Formats.Readers;
using Qmax.Models.Formats.Writers;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

internal sealed record ConvertRequest
{
    public static OptionSet<ConvertRequest> Options { get; } = new OptionSet<ConvertRequest>(new())
        .Include(GraphSource.Options, r => r.Graph, (r, graph) => r with { Graph = graph })
        .Output("output", "The file to write, gzipped if it ends in .gz, or - for standard output",
            r => r.Output, (r, path) => r with { Output = path == "-" ? null : path }).AsArgument()
        .Text("to", $"Format of OUTPUT, if not that of its extension: {FormatNames.Writable}",
            r => r.To, (r, name) => r with { To = name })
        .Input("partition", "A partition to store as the node attribute 'community'",
            r => r.Partition?.Path, (r, path) => r with { Partition = new(path) }).ReplaceableBy("output")
        .Include(PartitionReader.Options, r => r.Partitions, (r, reader) => r with { Partitions = reader });

    public GraphSource Graph { get; init; } = new();

    /// <summary>Null asks for the text in the outcome instead.</summary>
    public string? Output { get; init; }

    public string? To { get; init; }

    public Source<Partition>? Partition { get; init; }

    public PartitionReader Partitions { get; init; } = new();
}

/// <summary>What came of a conversion. It holds the text unless that went to a file.</summary>
internal sealed record ConvertOutcome(ConvertRequest Request, Graph Graph, GraphFormat Format, StringBuilder? Text)
    : Outcome(Graph)
{
    protected override void State(ResultDocument document) => document
        .Field("output", Request.Output)
        .Line("wrote", $"{Request.Output ?? "standard output"} ({Format.Title()})");
}

/// <summary>Writes a network in another format. Its notes tell what the format cannot hold.</summary>
internal static class ConvertJob
{
    public static Job Declared => Job.Of(
        "convert",
        "Write a network in another file format",
        ConvertRequest.Options,
        Run,
        ("edges.csv network.gexf --partition communities.csv",
            "A file for Gephi, with the community as a node attribute"),
        ("network.net - --to edgelist", "Print a Pajek network as an edge list"));

    public static ConvertOutcome Run(ConvertRequest request, JobContext context)
    {
        var format = FormatNames.ToWrite(request.Output ?? "-", request.To);
        OutputPaths.Check(ConvertRequest.Options, request);
        var source = format.HoldsCommunities() || format == GraphFormat.Metis
            ? request.Graph.WeighedBy(MetisReader.Weights)
            : request.Graph;
        var graph = source.Read(context);
        var partition = request.Partitions.Read("partition", request.Partition, request.Graph, graph, context);
        if (partition is not null && !format.HoldsCommunities())
        {
            throw new InputException($"{format.Title()} cannot hold --partition: write GML, GraphML or GEXF");
        }

        context.Stage("writing");
        using var text = request.Output is null ? new StringWriter { NewLine = "\n" } : null;
        context.NoteAll(text is null
            ? GraphFile.Write(request.Output!, graph, partition, request.To)
            : new GraphWriter(text, graph, partition, format).Write());
        return new ConvertOutcome(request, graph, format, text?.GetStringBuilder());
    }
}
