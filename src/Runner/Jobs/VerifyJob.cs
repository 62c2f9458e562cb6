using Qmax.Models.Certificates;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

internal sealed record VerifyRequest
{
    public static OptionSet<VerifyRequest> Options { get; } = new OptionSet<VerifyRequest>(new())
        .Include(GraphSource.Options, r => r.Graph, (r, graph) => r with { Graph = graph })
        .Input("certificate", "A file from solve --certificate or sweep --certificate",
            r => r.Certificate?.Path, (r, path) => r with { Certificate = new(path) }).AsArgument()
        .Text("objective", "Reject a certificate for another objective",
            r => r.Objective, (r, name) => r with { Objective = name })
        .Number("resolution", "Reject a certificate for another resolution",
            r => r.Resolution, (r, factor) => r with { Resolution = factor }).ShownAs("G")
            .OrAuto(r => r.IsAuto, r => r with { IsAuto = true })
        .Number("min-resolution", "Reject a certificate unless it is for a sweep from this resolution or below",
            r => r.MinResolution, (r, from) => r with { MinResolution = from }).ShownAs("G")
        .Number("max-resolution", "Reject a certificate unless it is for a sweep to this resolution or above",
            r => r.MaxResolution, (r, to) => r with { MaxResolution = to }).ShownAs("G")
        .Number("missing", "Reject a certificate that gives the pairs that are not listed another weight",
            r => r.Missing, (r, weight) => r with { Missing = weight }).ShownAs("W").ByDefault("0, with --objective")
        .Include(ConstraintRequest.Options, r => r.Constraints, (r, rules) => r with { Constraints = rules })
        .Flag("unconstrained", "Reject a certificate that has any constraint",
            r => r.Unconstrained, r => r with { Unconstrained = true })
        .Include(SolveOptions.Options.Only("threads"), r => r.Search, (r, search) => r with { Search = search })
        .Output("export", "Write the graph and the proof as text for qmax-check, the checker that is proven in Lean",
            r => r.Export, (r, path) => r with { Export = path });

    public GraphSource Graph { get; init; } = new();

    public Source<Certificate>? Certificate { get; init; }

    public string? Objective { get; init; }

    public double? Resolution { get; init; }

    public double? MinResolution { get; init; }

    public double? MaxResolution { get; init; }

    public double? Missing { get; init; }

    /// <summary>Whether the certificate must be for the resolution that is chosen from the data.</summary>
    public bool IsAuto { get; init; }

    /// <summary>If any rule is given, the certificate must have exactly these.</summary>
    public ConstraintRequest Constraints { get; init; } = new();

    public bool Unconstrained { get; init; }

    public SolveOptions Search { get; init; } = new();

    public string? Export { get; init; }
}

internal sealed record VerifyOutcome(VerifyRequest Request, Graph Graph, Verification Result) : Outcome(Graph)
{
    public override int Exit => Result.IsValid ? ExitCode.Success : ExitCode.CheckFailed;

    public override string? Rejection => Result.IsValid ? null : $"the certificate is rejected: {Result.Failure}";

    protected override void State(ResultDocument document)
    {
        document
            .Field("valid", Result.IsValid)
            .Field("value", Result.Value)
            .Field("bound", Result.Bound)
            .Field("gap", Result.Gap)
            .Field("optimal", Result.IsOptimal)
            .Field("exact", Result.IsExact)
            .Field("tolerance", Result.Tolerance)
            .Field("objective", Result.Objective)
            .Field("resolution", Result.Resolution)
            .Field("constrained", Result.Constraints is { IsEmpty: false })
            .Field("problem", Certified()?.Fields())
            .Field("failure", Result.Failure);
        if (!Result.IsValid)
        {
            return;
        }

        var verdict = Result.IsOptimal ? "the partition is optimal" : "the gap is proven";
        if (Result.Ranges.Count > 0)
        {
            verdict = $"{Result.Ranges.Count(range => range.IsProven)} of {Result.Ranges.Count} ranges are proven";
            var ranges = ResultTable.Of(
                "ranges",
                "Ranges",
                Result.Ranges,
                ("from", range => range.From),
                ("to", range => range.To),
                ("communities", range => range.Partition.CommunityCount),
                ("proven", range => range.IsProven),
                ("gap", range => Cell.OfGap(range.Gap)));
            document.Field("ranges", ranges).Show(ranges);
        }

        var within = Result is { IsOptimal: true, IsExact: false } ? Figures.Within(Result.Tolerance) : null;
        document.LabelWidth = 9;
        document
            .Line("valid", $"{verdict} for {VerifyJob.Subject(Result)}")
            .Line("under", Result.Constraints is { IsEmpty: false } rules ? rules.InWords : null)
            .Line("network", Result.CountsZeroRowsAsEdges ? "with its rows of weight 0 as edges" : null)
            .Line("read", Request.Graph.InWords() is { } reading ? $"with {reading}" : null)
            .Line("value", Result.Value is null ? null : Figures.Value(Result.Value))
            .Line("bound", Result.Bound is null ? null : Figures.Value(Result.Bound))
            .Line("gap", Figures.Gap(Result.Gap) + (within is null ? "" : $" ({within})"));
    }

    /// <summary>The problem that the certificate is for, whatever was asked; null if it is rejected.</summary>
    private ProblemStatement? Certified()
    {
        if (Result is not { Objective: { } name, Constraints: { } rules })
        {
            return null;
        }

        var certified = new ProblemRequest
        {
            Graph = Request.Graph,
            Objective = new() { Name = name, Resolution = Result.Resolution ?? 1, Missing = Result.Missing },
            Constraints = new() { Rules = rules },
        };
        return new ProblemStatement(certified, null) { Resolutions = Result.Resolutions };
    }
}

/// <summary>Checks a certificate, and that it is for the problem that the user has in mind.</summary>
internal static class VerifyJob
{
    public static Job Declared => Job.Of(
        "verify",
        "Check a certificate in exact arithmetic, without a solver",
        VerifyRequest.Options,
        Run,
        ("karate.gml karate.cert", "Check a certificate from solve --certificate"),
        ("karate.gml karate.cert --export proof.txt", "Also write the input of the verified checker"));

    public static VerifyOutcome Run(VerifyRequest request, JobContext context)
    {
        request = request with { Constraints = request.Constraints.Supplied(context) };
        if (request.Unconstrained && !request.Constraints.IsEmpty)
        {
            throw new InputException("unconstrained contradicts the constraints that are given with it");
        }

        OutputPaths.Check(VerifyRequest.Options, request);
        var certificate = (request.Certificate ?? throw new InputException("no certificate is given"))
            .Read(Certificate.Read);
        var graph = request.Graph.WeighedBy(request.Constraints.WeightAttribute).Read(context);
        var rules = request.Constraints.Read(request.Graph, graph, context);
        rules.Validate(graph);
        context.Stage("checking the certificate");
        var result = context.Abandonable(() => certificate.Verify(graph, request.Search.Threads, context.Interruption));
        if (request.Export is { } path)
        {
            Export(certificate, graph, path, result, context);
        }

        if (result.IsValid && request.IsAuto)
        {
            var chosen = new ObjectiveRequest { Name = result.Objective, IsAuto = true }
                .Pose(graph, rules.IsEmpty ? result.Constraints : rules, context);
            request = request with { Resolution = chosen.Objective.Resolution };
        }

        if (result.IsValid && !IsAsRequested(result, request))
        {
            result = new Verification { Failure = $"it is for {Subject(result)}" };
        }

        var insistsOnRules = request.Unconstrained || !request.Constraints.IsEmpty || rules.NodeWeights is not null;
        if (result.IsValid && insistsOnRules && !result.HasRules(rules))
        {
            result = new Verification { Failure = OtherRules(result.Constraints!, rules) };
        }

        if (result.CountsZeroRowsAsEdges)
        {
            graph = result.Graph!;
            context.Note("the certificate is about the network in which rows of weight 0 are edges too "
                + $"({graph.EdgeCount} in all), as release 0.1.0 read it, and not about the one without them");
        }

        return new VerifyOutcome(request, graph, result);
    }

    public static string Subject(Verification result) =>
        FormattableString.Invariant(result.Resolutions is var (from, to)
            ? (FormattableString)$"the objective {result.Objective} at the resolutions {from} to {to}"
            : $"the objective {result.Objective} at resolution {result.Resolution}")
        + (result.Missing == 0 ? "" : FormattableString.Invariant($" with --missing {result.Missing}"));

    /// <summary>A rejected proof is exported too if it can be, for a second opinion.</summary>
    private static void Export(
        Certificate certificate, Graph graph, string path, Verification result, JobContext context)
    {
        context.Stage("exporting the proof");
        try
        {
            certificate.Export(graph, path, context.Interruption);
        }
        catch (InputException error) when (!result.IsValid)
        {
            context.Note(error.Message);
        }
    }

    private static string OtherRules(PartitionConstraints found, PartitionConstraints wanted) =>
        found.InWords == wanted.InWords
            ? "its constraints link other pairs of nodes, fix other groups, or give the nodes other weights"
            : $"it has other constraints ({found.InWords}) than those asked for ({wanted.InWords})";

    private static bool IsAsRequested(Verification result, VerifyRequest request) =>
        (request.Objective is null || request.Objective == result.Objective)
        && (request.Resolution is null || request.Resolution == result.Resolution)
        && (request.MinResolution is null || request.MinResolution >= result.Resolutions?.From)
        && (request.MaxResolution is null || request.MaxResolution <= result.Resolutions?.To)
        && (request is { Missing: null, Objective: null } || (request.Missing ?? 0) == result.Missing);
}
