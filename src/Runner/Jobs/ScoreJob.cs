using Qmax.Models.Formats;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

internal sealed record ScoreRequest
{
    public static OptionSet<ScoreRequest> Options { get; } = new OptionSet<ScoreRequest>(new())
        .Include(ProblemRequest.Options, r => r.Problem, (r, problem) => r with { Problem = problem })
        .Input("partition", "The communities, such as CSV node,community; they may overlap",
            r => r.Communities?.Path, (r, path) => r with { Communities = new(path) }).AsArgument()
        .Input("truth", "Communities to compare with", r => r.Truth?.Path, (r, path) => r with { Truth = new(path) })
        .Text("truth-attribute", "A node attribute of GRAPH whose values are the communities to compare with",
            r => r.TruthAttribute, (r, name) => r with { TruthAttribute = name }).Excluding("truth")
        .Flag("cover", "Allow files that leave nodes out, and measure them as covers",
            r => r.ReadsCovers, r => r with { ReadsCovers = true })
        .Output("report", "Write an HTML page of the communities, beside the truth",
            r => r.Report, (r, path) => r with { Report = path }).AsHtml()
        .Include(PartitionReader.Options, r => r.Partitions, (r, reader) => r with { Partitions = reader })
        .Include(AnalysisRequest.Options, r => r.Analysis, (r, analysis) => r with { Analysis = analysis });

    public ProblemRequest Problem { get; init; } = new();

    public Source<Grouping>? Communities { get; init; }

    public Source<Grouping>? Truth { get; init; }

    public string? TruthAttribute { get; init; }

    public bool ReadsCovers { get; init; }

    public string? Report { get; init; }

    public PartitionReader Partitions { get; init; } = new();

    public AnalysisRequest Analysis { get; init; } = new();
}

/// <summary>What came of a score. Each analysis is null unless it was asked for; a cover has none of its own.</summary>
internal sealed record ScoreOutcome(
    ScoreRequest Request,
    Problem Problem,
    Grouping Communities,
    PartitionAnalysis? Analysis,
    Grouping? Truth,
    TruthAgreement? Agreement) : Outcome(Problem.Graph)
{
    public ProblemStatement Statement => new(Request.Problem, Problem);

    public override void WriteFiles(Action<string> writePage)
    {
        IfNamed(Request.Analysis.NodeTable, path => Analysis!.Nodes.WriteCsv(path));
        IfNamed(Request.Report, writePage);
    }

    protected override void State(ResultDocument document)
    {
        Statement.AddTo(document.Line("graph", GraphFile.Describe(Problem.Graph)));
        if (Analysis is null)
        {
            document
                .Fact("value", Cell.Blank)
                .Fact("communities", Communities.Cover.Length)
                .Table(CommunityTable.Of(Problem.Graph, Communities.Cover, Problem.Constraints.GivenWeights));
        }
        else
        {
            Analysis.AddTo(document);
            Statement.AddSaving(document, Analysis.Partition);
            document.Table(Analysis.Nodes);
        }

        Agreement?.AddTo(document);
    }
}

/// <summary>Measures given communities, and compares them with a truth.</summary>
internal static class ScoreJob
{
    public static Job Declared => Job.Of(
        "score",
        "The value of a given partition, and its agreement with a truth",
        ScoreRequest.Options,
        Run,
        ("karate.gml communities.csv --truth clubs.csv", "The value of a partition, and its agreement with a truth"),
        ("karate.gml communities.clu --resolution 2 --json", "The same partition under another resolution"));

    public static ScoreOutcome Run(ScoreRequest request, JobContext context)
    {
        var source = context.Caller?.Grouping("partition") ?? request.Communities
            ?? throw new InputException("no partition is given");
        request.Analysis.Validate();
        OutputPaths.Check(ScoreRequest.Options, request);
        if (!request.Analysis.TestsSignificance && request.Analysis.Search.Named.Contains("seed"))
        {
            throw new InputException("--seed needs --significance, as nothing else in a score is random");
        }

        var needsAttributes = request.TruthAttribute is not null || request.Report is not null;
        var problem = request.Problem.KeepingAttributes(needsAttributes).Read(context);
        var found = Read(source, isTruth: false, request, problem.Graph, context);
        var truth = (context.Caller?.Grouping("truth") ?? request.Truth) is { } given
            ? Read(given, isTruth: true, request, problem.Graph, context)
            : null;
        if (request.TruthAttribute is { } attribute)
        {
            truth = Grouping.OfAttribute(problem.Graph, attribute);
        }

        if (found.Partition is null)
        {
            NoteCover(source.Path ?? "the grouping", request.Analysis, context);
        }

        var analysis = found.Partition is null ? null : request.Analysis.Analyse(problem, found.Partition, context);
        var agreement = truth is null ? null : TruthAgreement.Of(found, truth, problem.Graph.NodeCount);
        return new ScoreOutcome(request, problem, found, analysis, truth, agreement);
    }

    private static Grouping Read(
        Source<Grouping> source, bool isTruth, ScoreRequest request, Graph graph, JobContext context)
    {
        var options = request.Partitions.For(request.Problem.Graph);
        var grouping = source.Read(path => request.ReadsCovers
            ? Grouping.ReadCover(path, graph, options, context)
            : Grouping.Read(path, graph, options, isTruth, context));
        grouping.Partition?.RequireFit(graph);
        return grouping;
    }

    private static void NoteCover(string name, AnalysisRequest analysis, JobContext context)
    {
        if (analysis.NodeTable is not null || analysis.TestsSignificance)
        {
            throw new InputException(
                name, null, "it is a cover, and --significance and --node-table need each node in one community");
        }

        context.Note($"{name} is a cover, and only a partition has a value");
    }
}
