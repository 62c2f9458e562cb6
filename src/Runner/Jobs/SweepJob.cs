using Qmax.Heuristics.Analysis;
using Qmax.Models.Options;
using Qmax.Solvers;
using Qmax.Solvers.Sweeps;

namespace Qmax.Runner.Jobs;

internal sealed record SweepRequest
{
    public static OptionSet<SweepRequest> Options { get; } = new OptionSet<SweepRequest>(new())
        .Include(WithoutResolution(), r => r.Problem, (r, problem) => r with { Problem = problem })
        .Number("min-resolution", "Start of the sweep",
            r => r.MinResolution, (r, from) => r with { MinResolution = from }).ShownAs("G").AtLeast(0)
        .Number("max-resolution", "End of the sweep",
            r => r.MaxResolution, (r, to) => r with { MaxResolution = to }).ShownAs("G").AtLeast(0)
        .Whole("communities", "Show the resolutions that give this many communities",
            r => r.Communities, (r, count) => r with { Communities = count }).ShownAs("K").AtLeast(1)
        .Include(
            SolveOptions.Options.Only("time-limit", "memory-limit", "seed", "threads"),
            r => r.Search, (r, search) => r with { Search = search })
        .Output("output", "Write the partitions as CSV: a row for each node, a column for each range",
            r => r.Output, (r, path) => r with { Output = path }).AsCsv()
        .Output("range-table", "Write the ranges as CSV",
            r => r.RangeTable, (r, path) => r with { RangeTable = path }).AsCsv()
        .Output("certificate", "Write a proof of all ranges, for qmax verify",
            r => r.Certificate, (r, path) => r with { Certificate = path, Search = r.Search with { Certify = true } })
        .Output("report", "Write an HTML page to look at",
            r => r.Report, (r, path) => r with { Report = path }).AsHtml();

    public ProblemRequest Problem { get; init; } = new();

    public double MinResolution { get; init; } = 0.2;

    public double MaxResolution { get; init; } = 5;

    public int? Communities { get; init; }

    /// <summary>Its time limit includes reading.</summary>
    public SolveOptions Search { get; init; } = new();

    public string? Output { get; init; }

    public string? RangeTable { get; init; }

    public string? Certificate { get; init; }

    public string? Report { get; init; }

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate()
    {
        Options.Check(this);
        ResolutionSweep.Validate(MinResolution, MaxResolution);
        Problem.Validate();
        (Problem with { Objective = Problem.Objective with { Resolution = 0 } }).Validate();
    }

    private static OptionSet<ProblemRequest> WithoutResolution() =>
        ProblemRequest.Options.Only([.. ProblemRequest.Options.All.Select(row => row.Name).Except(["resolution"])]);
}

/// <summary>
/// What came of a sweep. The problem is null if the time ran out during reading. Ranges are numbered from 1.
/// </summary>
internal sealed record SweepOutcome(SweepRequest Request, Problem? Problem, SweepResult Result, double ReadSeconds)
    : Outcome(Problem?.Graph)
{
    private const int PlateausShown = 5;
    private const int RangesInText = 100;

    public ProblemStatement Statement =>
        new(Request.Problem, Problem) { Resolutions = (Request.MinResolution, Request.MaxResolution) };

    public override int Exit => ExitCode.OfSearch(Result.StopReason, Result.Ranges.Count > 0);

    /// <summary>The ranges as people read them.</summary>
    public ResultTable Overview => Ranges.Without("proven", "gap", "bound from", "bound to", "membership")
        .Beside(ResultTable.Of("states", null, Result.Ranges, ("state", range => StateOf(range))))
        .WithoutBlankColumns() with
    {
        Title = Result.IsComplete ? "Optimal partition, by resolution" : "Best partition found, by resolution",
        RowsInText = RangesInText,
    };

    public ResultTable Plateaus => Rows("plateaus", "Widest plateaus", Result.Plateaus.Take(PlateausShown))
        .Without("gap", "value from", "value to", "bound from", "bound to", "membership", "saved bits");

    /// <summary>The intervals that give each number of communities, or only the number that was asked for.</summary>
    public ResultTable Counts
    {
        get
        {
            List<List<SweepRange>> runs = [];
            foreach (var range in Result.Ranges)
            {
                if (runs.Count == 0 || runs[^1][0].Partition.CommunityCount != range.Partition.CommunityCount)
                {
                    runs.Add([]);
                }

                runs[^1].Add(range);
            }

            return ResultTable.Of(
                "counts",
                "Resolutions, by number of communities",
                runs.Where(run => Request.Communities is null || run[0].Partition.CommunityCount == Request.Communities)
                    .OrderBy(run => run[0].Partition.CommunityCount),
                ("communities", run => run[0].Partition.CommunityCount),
                ("from", run => run[0].From),
                ("to", run => run[^1].To),
                ("partitions", run => run.Count),
                ("proven", run => run.All(range => range.IsProven)));
        }
    }

    private ResultTable Ranges => Rows("ranges", null, Result.Ranges);

    public static string StateOf(SweepRange range) => range.IsProven ? "proven" : $"gap {Figures.Gap(range.Gap)}";

    public override void WriteFiles(Action<string> writePage)
    {
        if (Result.Ranges.Count > 0)
        {
            var partitions = Memberships(Problem!.Graph, "range", [.. Result.Ranges.Select(range => range.Partition)]);
            IfNamed(Request.Output, partitions.WriteCsv);
            IfNamed(Request.RangeTable, Ranges.Without("membership").WriteCsv);
            IfNamed(Request.Certificate, path => Result.Certificate!.Write(path));
            IfNamed(Request.Report, writePage);
        }
    }

    protected override void State(ResultDocument document)
    {
        var count = $"{Result.Ranges.Count}, of which {Result.Ranges.Count(range => range.IsProven)} are proven";
        var choice = Result.Choice;
        document
            .Fact("choice", new Cell(choice is null ? null : NumberOf(choice)) { Text = Verdict() })
            .Field("saved bits", choice?.SavedBits);
        StateStatus(document, Result.Status, Result.StopReason);
        document
            .Fact("complete", Result.IsComplete)
            .Fact("ranges", new Cell(Ranges) { Text = count })
            .Field("plateaus", Plateaus)
            .Field("counts", Counts)
            .Show(Overview).Show(Plateaus).Show(Counts);
        Statement.AddTo(document);
        StateSearch(document, Request.Search, ReadSeconds, Result.Seconds);
    }

    private string Verdict() => Result.Choice switch
    {
        { SavedBits: > 0 } range => $"range {NumberOf(range)}: {range.Partition.CommunityCount:N0} communities "
            + $"from {range.From:G4} to {range.To:G4}, which save {range.SavedBits:0.0} bits",
        _ when Result.Ranges is [{ SavedBits: not null }, ..] =>
            "one community: the network shows no community structure at these resolutions",
        _ => Cell.Blank.Text,
    };

    private int NumberOf(SweepRange range) =>
        Result.Ranges.TakeWhile(other => !ReferenceEquals(other, range)).Count() + 1;

    private ResultTable Rows(string key, string? title, IEnumerable<SweepRange> ranges) => ResultTable.Of(
        key,
        title,
        ranges,
        ("range", range => NumberOf(range)),
        ("from", range => range.From),
        ("to", range => range.To),
        ("communities", range => range.Partition.CommunityCount),
        ("proven", range => range.IsProven),
        ("gap", range => range.Gap),
        ("value from", range => range.ValueFrom),
        ("value to", range => range.ValueTo),
        ("bound from", range => range.BoundFrom),
        ("bound to", range => range.BoundTo),
        ("saved bits", range => Cell.Of(range.SavedBits, "0.0")),
        ("membership", range => new Cell(range.Partition)));
}

/// <summary>Reads a problem and sweeps its resolution.</summary>
internal static class SweepJob
{
    /// <summary>About as many partitions as the sweep of a large network has to print.</summary>
    private const int UsualRanges = 60;

    public static Job Declared => Job.Of(
        "sweep",
        "Find the optimal partition at every resolution, each with its exact range",
        SweepRequest.Options,
        Run,
        ("karate.gml --min-resolution 0.2 --max-resolution 5",
            "The optimal partition at every resolution, each with its exact range"),
        ("karate.gml --communities 3 --output partitions.csv --report sweep.html",
            "The resolutions that give three communities, all partitions, and a page"));

    public static SweepOutcome Run(SweepRequest request, JobContext context)
    {
        request.Validate();
        OutputPaths.Check(SweepRequest.Options, request);
        var readStarted = context.Elapsed;
        var wanted = request.Problem.KeepingAttributes(request.Report is not null);
        var problem = context.ReadWithin(request.Search.TimeLimit, wanted.Read);
        var readSeconds = (context.Elapsed - readStarted).TotalSeconds;
        var result = problem is null ? new() { StopReason = StopReason.TimeLimit } : Sweep(problem, request, context);
        context.NoteAll(result.Notes);
        if (request.Communities is { } count && result.Ranges.Count > 0 && result.WithCommunities(count).Count == 0)
        {
            context.Note($"no range has {count} communities: "
                + $"solve with --min-communities {count} --max-communities {count} finds the best such partition");
        }

        if (result.Choice is { SavedBits: > 0 } choice
            && (choice == result.Ranges[^1] || (choice == result.Ranges[0] && choice.From > 0)))
        {
            context.Note("the range that saves most bits is at an end of the sweep, so one beyond it may save more; "
                + "solve --resolution auto looks at all scales");
        }

        return new SweepOutcome(request, problem, result, readSeconds);
    }

    private static SweepResult Sweep(Problem problem, SweepRequest request, JobContext context)
    {
        var left = context.LeftOf(request.Search.TimeLimit);
        var search = request.Search with { TimeLimit = left - ClosingTime.ToDeliver(problem, left, UsualRanges) };
        var progress = new StageRelay(context);
        return Solver.Sweep(
            problem, request.MinResolution, request.MaxResolution, search, progress, context.Interruption);
    }
}
