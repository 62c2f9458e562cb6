using System.Globalization;
using System.Text.Json;
using Qmax.Runner.Jobs;

namespace Qmax.Tests.Runner.Jobs;

/// <summary>What gave a bound, why a gap is left, and the log.</summary>
public sealed class GapReportTests : IDisposable
{
    private readonly Scratch _scratch = new();

    private static string Dolphins => Repository.Instance("dolphins.gml");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("", "tree", null)]
    [InlineData("--gap 0.5", "tree", null)]
    [InlineData("--time-limit 0 --certificate CERT", "trivial", "time")]
    [InlineData("--method leiden", null, null)]
    public void AResultSaysWhatGaveAndWhatLimitedItsBound(string options, string? boundBy, string? limitedBy)
    {
        var given = options.Replace("CERT", _scratch.PathOf("a.cert"), StringComparison.Ordinal)
            .Split(' ', StringSplitOptions.RemoveEmptyEntries);

        var result = Cli.Run(["solve", Dolphins, "--json", .. given]).Json;

        Assert.Equal((boundBy, limitedBy), (result.GetProperty("boundBy").GetString(), result.GetProperty("limitedBy").GetString()));
    }

    [Fact]
    public void ABoundWithoutRoomForItsRowsIsLimitedByMemory()
    {
        var problem = new Problem(RandomGraphs.Uniform(1, 300, 0.05));

        Assert.Equal((Limit.Memory, Limit.Time), (LimitWith(1 << 20), LimitWith(1L << 32)));

        Limit? LimitWith(long bytes)
        {
            using var context = new SearchContext(problem, new SolveOptions { Threads = 1, TimeLimit = TimeSpan.MaxValue });
            var search = new Qmax.Solvers.Search.ProofSearch(context, proofs: null, new Rng(1)) { Memory = bytes };
            search.Start();
            while (search.Work < 500_000_000)
            {
                search.TakeTurn();
            }

            new Qmax.Solvers.Search.ProgressReporter(context, search).Report();
            context.Stop(StopReason.TimeLimit);
            return context.ToResult("auto").LimitedBy;
        }
    }

    [Theory]
    [InlineData(Limit.Memory, 2.0, "raise --memory-limit above 2048 MB")]
    [InlineData(Limit.Time, 2.0, "fell from 100%")]
    [InlineData(Limit.Time, 1.501, "all but stopped")]
    public void TheAdviceFollowsTheCause(Limit limit, double boundAtHalf, string advice)
    {
        var result = new SolveResult { Value = 1, Bound = 1.5, LimitedBy = limit, Trace = [new(4, 1, boundAtHalf), new(10, 1, 1.5)] };

        Assert.Contains(advice, GapAdvice.For(result, new SolveOptions()), StringComparison.Ordinal);
    }

    [Fact]
    public void AStageUnderWayTellsTheBoundThatItThenProves()
    {
        var problem = new Problem(HardProblems.Dense(nodes: 50), Objective.Pairs());
        using var context = new SearchContext(problem, new SolveOptions { Threads = 1, TimeLimit = TimeSpan.MaxValue });
        var search = new Qmax.Solvers.Search.ProofSearch(context, proofs: null, new Rng(1));
        var reporter = new Qmax.Solvers.Search.ProgressReporter(context, search);
        search.Start();
        while (!context.ShouldStop && context.ToResult("auto").Proof is not StageProgress)
        {
            search.TakeTurn();
            reporter.Report();
        }

        var midway = context.ToResult("auto") with { LimitedBy = Limit.Time };
        var stage = Assert.IsType<StageProgress>(midway.Proof);
        while (!context.ShouldStop && context.Bound > stage.Bound + 1e-6)
        {
            search.TakeTurn();
        }

        Assert.Contains("when its stage ends", GapAdvice.For(midway, context.Options), StringComparison.Ordinal);
        Assert.True(stage.Bound < midway.Bound);
        Assert.Equal("communities", context.BoundBy);
        Assert.Equal(stage.Bound, context.Bound, 1e-6);
    }

    [Fact]
    public void AListenerHearsOfAProofUntilItIsWithdrawn()
    {
        List<TracePoint> heard = [];
        var problem = new Problem(RandomGraphs.Uniform(1, 10, 0.5));
        using var context = new SearchContext(problem, new SolveOptions(), new Listener(heard.Add));
        var stage = new StageProgress(Bound: 0.8, SecondsLeft: 5);

        context.ReportProof(stage);
        context.OfferBound(0.9);
        context.ReportProof(null);
        context.ReportProof(null);

        Assert.Equal([stage, stage, null], heard.Select(point => point.Proof));
        Assert.All(context.ToResult("auto").Trace, point => Assert.Null(point.Proof));
    }

    [Fact]
    public void TheLogFollowsTheProofAndChangesNothing()
    {
        string[] solve = ["solve", Dolphins, "--max-size", "15", "--warm-start", "louvain", "--threads", "1", "--json"];

        var result = Cli.Run([.. solve, "--log", _scratch.PathOf("run.log")]).Json;

        var lines = File.ReadAllLines(_scratch.PathOf("run.log"));
        var rows = lines.Skip(3).Select(line => line.Split(' ', StringSplitOptions.RemoveEmptyEntries)).ToList();
        var bounds = rows.Where(row => row[1] == "tree").Select(row => double.Parse(row[3], CultureInfo.InvariantCulture)).ToList();
        Assert.Single(lines, line => line.Contains("seconds  stage", StringComparison.Ordinal));
        Assert.Contains(rows, row => row[1] == "presolve");
        Assert.Contains(lines, line => line.Contains(" rows, ", StringComparison.Ordinal));
        Assert.Equal(bounds.OrderDescending(), bounds);
        Assert.Equal(result.GetProperty("bound").GetDouble(), bounds[^1], 1e-9);
        Assert.Equal(("end", "proven"), (rows[^1][1], rows[^1][^1]));
        Assert.Equal(Membership(Cli.Run(solve).Json), Membership(result));
    }

    [Fact]
    public void TheTraceOfAResumedRunHasItsEarlierPieces()
    {
        string[] solve = ["solve", Dolphins, "--checkpoint", _scratch.PathOf("saved"), "--json"];
        var first = Cli.Run([.. solve, "--gap", "5%"]).Json.GetProperty("trace");

        var second = Cli.Run(solve).Json;

        var times = second.GetProperty("trace").EnumerateArray().Select(point => point.GetProperty("seconds").GetDouble()).ToList();
        Assert.Equal(first[0].GetRawText(), second.GetProperty("trace")[0].GetRawText());
        Assert.Equal(times.Order(), times);
        Assert.True(times[^1] > second.GetProperty("seconds").GetProperty("earlier").GetDouble());
    }

    private static string Membership(JsonElement result) => result.GetProperty("membership").GetRawText();
}
