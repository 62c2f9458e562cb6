using Qmax.Models.Formats;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

internal sealed record DescribeRequest
{
    public static OptionSet<DescribeRequest> Options { get; } = new OptionSet<DescribeRequest>(new())
        .Input("partition", "Measure this partition too",
            r => r.Partition?.Path, (r, path) => r with { Partition = new(path) })
        .Text("truth-attribute", "A node attribute of GRAPH to compare --partition with, or else to measure",
            r => r.TruthAttribute, (r, name) => r with { TruthAttribute = name })
        .Output("report", "Write an HTML page with the curves", r => r.Report, (r, path) => r with { Report = path })
            .AsHtml()
        .Output("edge-table", "Write each edge's overlap and betweenness as CSV",
            r => r.EdgeTable, (r, path) => r with { EdgeTable = path }).AsCsv()
        .Whole("sources", "Random sources for betweenness", r => r.Sources, (r, n) => r with { Sources = n })
            .AtLeast(1).ByDefault("all, or what a few seconds allow")
        .Include(AnalysisRequest.Options, r => r.Analysis, (r, analysis) => r with { Analysis = analysis })
        .Include(ObjectiveRequest.Options, r => r.Objective, (r, objective) => r with { Objective = objective })
        .Include(GraphSource.Options, r => r.Graph, (r, graph) => r with { Graph = graph })
        .Include(PartitionReader.Options, r => r.Partitions, (r, reader) => r with { Partitions = reader });

    public GraphSource Graph { get; init; } = new();

    public ObjectiveRequest Objective { get; init; } = new();

    public Source<Partition>? Partition { get; init; }

    public string? TruthAttribute { get; init; }

    public PartitionReader Partitions { get; init; } = new();

    public AnalysisRequest Analysis { get; init; } = new();

    public int? Sources { get; init; }

    public string? Report { get; init; }

    public string? EdgeTable { get; init; }

    public ProblemRequest Problem => new() { Graph = Graph, Objective = Objective };

    public void Validate()
    {
        Options.Check(this);
        Objective.Validate(Graph.ReadOptions.Probabilities);
        Analysis.Validate();
    }
}

/// <summary>What came of a describe. The analysis needs a partition, and the agreement a truth beside it.</summary>
internal sealed record DescribeOutcome(
    DescribeRequest Request, NetworkAnalysis Network, PartitionAnalysis? Analysis, TruthAgreement? Agreement)
    : Outcome(Network.Graph)
{
    public ProblemStatement Statement => new(Request.Problem, Analysis?.Problem);

    /// <summary>Each node's measures in the network, and in the partition if there is one.</summary>
    private ResultTable Nodes => Analysis is null ? Network.Nodes : Network.Nodes.Beside(Analysis.Nodes);

    public override void WriteFiles(Action<string> writePage)
    {
        IfNamed(Request.Analysis.NodeTable, Nodes.WriteCsv);
        IfNamed(Request.EdgeTable, Network.Edges.WriteCsv);
        IfNamed(Request.Report, writePage);
    }

    protected override void State(ResultDocument document)
    {
        document.Line("graph", GraphFile.Describe(Network.Graph)).Field("problem", Statement.Fields());

        // The objective matters only to a partition's value.
        document.Lines.AddRange(Statement.Lines().Skip(Analysis is null ? 1 : 0));
        Network.AddTo(document);
        Analysis?.AddTo(document);
        Statement.AddSaving(document, Analysis?.Partition);
        Agreement?.AddTo(document);
        document.Table(Nodes);
    }
}

/// <summary>Measures a network, and a partition of it.</summary>
internal static class DescribeJob
{
    public static Job Declared => Job.Of(
        "describe",
        "What was read, and measures of the network",
        DescribeRequest.Options,
        Run,
        ("karate.gml", "See how a file is read, and its measures"),
        ("karate.gml --partition communities.csv", "Add the measures of each community"));

    public static DescribeOutcome Run(DescribeRequest request, JobContext context)
    {
        request.Validate();
        OutputPaths.Check(DescribeRequest.Options, request);
        var needsAttributes = request.TruthAttribute is not null || request.Report is not null;
        var graph = request.Graph.KeepingAttributes(needsAttributes).Read(context);
        var truth = request.TruthAttribute is { } attribute ? PartitionFile.FromAttribute(graph, attribute) : null;
        var given = request.Partitions.Read("partition", request.Partition, request.Graph, graph, context);
        var agreement = given is not null && truth is not null
            ? TruthAgreement.Of(Grouping.Of(given), Grouping.Of(truth), graph.NodeCount)
            : null;

        // The network's own measures need no objective, which may be undefined on it.
        PartitionAnalysis? analysis = null;
        if ((given ?? truth) is { } partition)
        {
            analysis = request.Analysis.Analyse(request.Objective.Pose(graph, null, context), partition, context);
        }
        else if (request.Analysis.TestsSignificance)
        {
            throw new InputException("--significance needs --partition");
        }
        else if (ObjectiveRequest.Options.InForce(request.Objective) is [var unused, ..])
        {
            throw new InputException($"--{unused.Option.Name} needs --partition");
        }

        var network = NetworkAnalysis.Of(graph, request.Sources, request.Analysis.Search, context);
        return new DescribeOutcome(request, network, analysis, agreement);
    }
}
