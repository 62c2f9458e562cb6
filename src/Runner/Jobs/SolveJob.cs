using Qmax.Models.Formats;
using Qmax.Models.Options;
using Qmax.Solvers;

namespace Qmax.Runner.Jobs;

internal sealed record SolveRequest
{
    public static OptionSet<SolveRequest> Options { get; } = new OptionSet<SolveRequest>(new())
        .Include(ProblemRequest.Options, r => r.Problem, (r, problem) => r with { Problem = problem })
        .Choice("method", MethodHelp(), Solver.Methods,
            r => r.Search.Method ?? Solver.Methods[0], (r, name) => r with { Search = r.Search with { Method = name } })
        .Include(SolveOptions.Options, r => r.Search, (r, search) => r with { Search = search })
        .Include(SpreadRequest.Options, r => r.Spread, (r, spread) => r with { Spread = spread })
        .Input("start", "A partition that seeds the search; nodes may have come and gone since",
            r => r.Start?.Path, (r, path) => r with { Start = new(path) })
            .ReplaceableBy("output")
        .Flag("keep-labels", "Communities keep the labels of --start, and only new ones get new labels",
            r => r.Search.KeepLabels, r => r with { Search = r.Search with { KeepLabels = true } })
        .Include(PartitionReader.Options, r => r.Partitions, (r, reader) => r with { Partitions = reader })
        .Output("output", "Write the partition: CSV node,community, or by extension .clu, .gml, .graphml, .gexf",
            r => r.Output, (r, path) => r with { Output = path })
        .Output("certificate", "Write a proof of the bound, for qmax verify",
            r => r.Certificate, (r, path) => r with { Certificate = path, Search = r.Search with { Certify = true } })
        .Output("log", "Write a line for each stage, round and batch of tree nodes, as they happen",
            r => r.Log, (r, path) => r with { Log = path })
        .Output("report", "Write an HTML page to look at",
            r => r.Report, (r, path) => r with { Report = path }).AsHtml();

    public ProblemRequest Problem { get; init; } = new();

    /// <summary>Its time limit includes reading.</summary>
    public SolveOptions Search { get; init; } = new();

    public SpreadRequest Spread { get; init; } = new();

    public Source<Partition>? Start { get; init; }

    public PartitionReader Partitions { get; init; } = new();

    public string? Output { get; init; }

    public string? Certificate { get; init; }

    public string? Log { get; init; }

    public string? Report { get; init; }

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(JobContext? context = null)
    {
        Problem.Validate();
        var hasRules = !Problem.Constraints.Supplied(context).IsEmpty;
        if (UnusedOptions.Of(Search, Solver.Runner.Validate(Search, hasRules), hasRules).FirstOrDefault() is { } unused)
        {
            throw new InputException(unused);
        }

        if (Search.KeepLabels && Start is null && context?.Caller is null)
        {
            throw new InputException(MethodRunner.NoLabelsToKeep);
        }

        Spread.Validate(Search);
    }

    private static string MethodHelp() =>
        $"How to search\n{string.Concat(Solver.All.Select(method => $"{method.Name}: {method.Summary}\n"))}";
}

/// <summary>What came of a solve. The problem is null if the time ran out during reading.</summary>
internal sealed record SolveOutcome(SolveRequest Request, Problem? Problem, SolveResult Result, double ReadSeconds)
    : Outcome(Problem?.Graph)
{
    private const int ItemsShown = 12;

    public ProblemStatement Statement => new(Request.Problem, Problem);

    public override int Exit => Result.SaveFailure is null
        ? ExitCode.OfSearch(Result.StopReason, Result.Partition is not null)
        : ExitCode.BadInput;

    public override void WriteFiles(Action<string> writePage)
    {
        if (Problem is not null && Result.Partition is { } partition)
        {
            IfNamed(Request.Output, path =>
                PartitionFile.Write(path, Problem.Graph, partition, Problem.Objective.UsesModes));
            IfNamed(Request.Certificate, path => Result.Certificate?.Write(path));
            IfNamed(Request.Report, writePage);
        }
    }

    protected override void State(ResultDocument document)
    {
        var objective = Problem?.Objective.Name ?? Request.Problem.Objective.Name;
        StateStatus(document, Result.Status, Result.StopReason);
        document
            .Fact("value", Cell.OfValue(Result.Value), objective)
            .Fact("bound", Cell.OfValue(Result.Bound))
            .Fact("gap", Cell.OfGap(Result.Gap), Figures.Within(Result.Tolerance))
            .Field("tolerance", Result.Tolerance)
            .Field("bound by", Result.BoundBy)
            .Field("limited by", Result.LimitedBy)
            .Line("advice", GapAdvice.For(Result, Request.Search))
            .Fact("communities", Result.Partition?.CommunityCount, Sizes());
        StateWeights(document);
        StateConflict(document);
        var tally = Result.Partition is { } found ? Problem!.Objective.Tally(Problem.Graph, found) : [];
        foreach (var (name, count) in tally)
        {
            document.Fact(name, count);
        }

        Statement.AddSaving(document, Result.Partition);
        ActorTable.AddTo(document, Problem?.Graph, Result.Partition);
        document
            .Field("method", Result.Method)
            .Field("objective", objective)
            .Field("resolution", Statement.Resolution);
        Statement.AddTo(document);
        document.Field("membership", Result.Partition);
        if (Result.Partition?.Kept is { } kept)
        {
            document.Field("community labels", kept.Names.Select((_, community) => kept[community]));
        }

        if (Problem?.Graph is { IsTwoMode: true } graph)
        {
            document.Field("modes", new NodeNumbers([.. Enumerable.Range(0, graph.NodeCount).Select(graph.ModeOf)]));
        }

        StateHistory(document);
        StateSearch(document, Request.Search, ReadSeconds, Result.Seconds).Field("earlier", Result.EarlierSeconds);
        document.Line("resumed", Result.Resumed ? $"after {Result.EarlierSeconds:0.00} s in the checkpoint" : null);
    }

    private void StateWeights(ResultDocument document)
    {
        if (Problem?.Constraints.GivenWeights is { } weights && Result.Partition is { } partition)
        {
            var sums = Array.ConvertAll(weights.Sums(partition), sum => Cell.OfWeight(weights.Shown(sum)));
            var shown = sums.Take(ItemsShown).Select(sum => sum.Text);
            document
                .Field("community weights", sums.Select(sum => sum.Value))
                .Line("weights", string.Join(", ", sums.Length > ItemsShown ? shown.Append("...") : shown));
        }
    }

    private void StateConflict(ResultDocument document)
    {
        var rules = Result.Conflict;
        var more = rules?.Count > ItemsShown ? $", and {rules.Count - ItemsShown} more" : "";
        document
            .Field("conflict", rules)
            .Field("conflict is minimal", rules is null ? null : Result.IsConflictMinimal)
            .Line("conflict", rules is null ? null : string.Join(", ", rules.Take(ItemsShown)) + more);
    }

    private void StateHistory(ResultDocument document)
    {
        List<ResultDocument> levels = [];
        foreach (var level in Result.Levels)
        {
            var value = level == Result.Partition ? Result.Value!.Value : Problem!.Score(level);
            var count = level.CommunityCount;
            levels.Add(new ResultDocument()
                .Field("value", value).Field("communities", count).Field("membership", level));
            document.Line("level", $"{Figures.Value(value)} with {count} communities");
        }

        foreach (var start in Result.WarmStarts)
        {
            document.Line("warm start", $"{Figures.Value(start.Value)} by {start.Method} in {start.Seconds:0.00} s");
        }

        document
            .Field("levels", levels)
            .Field("warm starts", Result.WarmStarts.Select(start => new ResultDocument()
                .Field("method", start.Method).Field("value", start.Value).Field("seconds", start.Seconds)))
            .Field("found by", Result.FoundBy)
            .Line("found by", Result.WarmStarts.Count > 0 ? Result.FoundBy : null)
            .Field("trace", Result.Trace.Select(Point))
            .Field("resumed", Result.Resumed)
            .Field("open nodes", (Result.Proof as TreeProgress)?.OpenNodes)
            .Field("estimated seconds left", (Result.Proof as TreeProgress)?.SecondsLeft)
            .Line("proof", Result.Proof is { } proof ? Figures.Proof(proof) : null);

        static ResultDocument Point(TracePoint point)
        {
            var fields = new ResultDocument()
                .Field("seconds", point.Seconds).Field("value", point.Value).Field("bound", point.Bound);
            return point.Stage is null ? fields : fields.Field("stage", point.Stage);
        }
    }

    /// <summary>With two modes, a size is the nodes of the first plus those of the second.</summary>
    private string? Sizes()
    {
        if (Result.Partition is not { } partition)
        {
            return null;
        }

        var graph = Problem!.Graph;
        var sizes = partition.Communities().Take(ItemsShown).Select(members =>
            graph.IsTwoMode && members.Sum(graph.ModeOf) is var second
                ? $"{members.Length - second}+{second}"
                : $"{members.Length}");
        return $"sizes {string.Join(", ", sizes)}{(partition.CommunityCount > ItemsShown ? ", ..." : "")}";
    }
}

/// <summary>Reads a problem and solves it.</summary>
internal static class SolveJob
{
    public static Job Declared => Job.Of(
        "solve",
        "Find the best partition, and bound how far from optimal it can be",
        SolveRequest.Options,
        Run,
        ("karate.gml", "Find the best partition and prove it"),
        ("edges.csv --time-limit 10 --output communities.csv",
            "Keep the best partition found in 10 s, and see its gap"),
        ("web.txt.gz --directed --method leiden --json", "A fast answer for a large directed network"),
        ("correlations.csv --fisher --objective signed", "A correlation matrix with negative entries"),
        ("ties.xlsx --columns from,to,calls --constraints rules.csv --max-communities 4",
            "Pick the columns of a table, and constrain the partition"),
        ("karate.gml --certificate karate.cert --report karate.html",
            "Write a proof that anyone can check, and a page to look at"),
        ("karate.gml --checkpoint saved --time-limit 8h", "A long proof, which the same command continues"));

    public static SolveOutcome Run(SolveRequest request, JobContext context)
    {
        request.Validate(context);
        OutputPaths.Check(SolveRequest.Options, request);
        if (request.Output is not null)
        {
            PartitionFile.CheckWritable(request.Output);
        }

        var search = request.Search with { Tasks = request.Spread.ToTasks(request.Search, context) };
        var readStarted = context.Elapsed;
        var needsAttributes = request.Report is not null || PartitionFile.HoldsAttributes(request.Output);
        var wanted = request.Problem.KeepingAttributes(needsAttributes).Before(search);
        var problem = context.ReadWithin(search.TimeLimit, wanted.Read);
        if (problem is not null)
        {
            var start = request.Partitions.ReadStart(request.Start, request.Problem.Graph, problem.Graph, context);
            search = search with { Start = start ?? search.Start };
            if (search.KeepLabels && start is not null && request.Output is not null)
            {
                PartitionFile.CheckLabels(request.Output, start);
            }
        }

        var readSeconds = (context.Elapsed - readStarted).TotalSeconds;
        var result = problem is null ? Unread(search) : Solve(problem, search, request.Log, context);
        context.NoteAll(result.Notes);
        return new SolveOutcome(request, problem, result with { Notes = context.Notes }, readSeconds)
        {
            Notes = context.Notes,
        };
    }

    private static SolveResult Solve(Problem problem, SolveOptions search, string? logPath, JobContext context)
    {
        context.Stage("solving");
        using var log = logPath is null ? null : AtomicFile.OpenLog(logPath, appends: search.Checkpoint is not null);
        var left = context.LeftOf(search.TimeLimit);
        var limited = search with { TimeLimit = left - ClosingTime.ToDeliver(problem, left), Log = log };
        return Solver.Solve(problem, limited, context.Observer, context.Interruption);
    }

    private static SolveResult Unread(SolveOptions search) => new()
    {
        Method = search.Method ?? Solver.Methods[0],
        Status = SolveStatus.Unknown,
        StopReason = StopReason.TimeLimit,
        LimitedBy = Limit.Time,
    };
}
