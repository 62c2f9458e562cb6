using System.Text.Json;
using Qmax.Models.Options;

namespace Qmax.Models.Solving;

/// <summary>Runs any method of a list under the caller's limits, after its warm starts.</summary>
/// <param name="methods">The methods on offer; the first is the default.</param>
/// <param name="warmStarts">The methods that may serve as warm starts.</param>
internal sealed class MethodRunner(IReadOnlyList<Method> methods, IReadOnlyList<Method> warmStarts)
{
    public const string NoLabelsToKeep = "--keep-labels needs --start, the partition whose labels are kept";

    /// <summary>
    /// How long a method may take to notice a stop before its best result so far is returned without it.
    /// </summary>
    private static readonly TimeSpan Grace = TimeSpan.FromMilliseconds(150);

    /// <summary>The share of the time limit that all warm starts together may take.</summary>
    private const double WarmStartShare = 0.3;

    /// <summary>Where only heuristics can test a conflict, they give up after so many epochs.</summary>
    private const int DecidingEpochs = 3;

    /// <summary>Checks all that can be checked without the graph, and returns the chosen method.</summary>
    public Method Validate(SolveOptions options, bool constrained)
    {
        options.Validate();
        var method = options.Method is null ? methods[0] : Find(methods, options.Method, "method");
        foreach (var name in options.WarmStarts)
        {
            Find(warmStarts, name, "warm start");
        }

        if (constrained && !method.HonoursConstraints)
        {
            throw Refusal(method, "cannot honour constraints", other => other.HonoursConstraints);
        }

        if (options.Checkpoint is not null && !method.KeepsCheckpoints)
        {
            throw Refusal(method, "keeps no checkpoint", other => other.KeepsCheckpoints);
        }

        return options.Certify && !method.Certifies
            ? throw Refusal(method, "gives no certificate", other => other.Certifies)
            : method;
    }

    public SolveResult Solve(
        Problem problem, SolveOptions options, IProgress<TracePoint>? progress, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        var method = Validate(options, !problem.Constraints.IsEmpty);
        if (options is { KeepLabels: true, Start: null })
        {
            throw new InputException(NoLabelsToKeep);
        }

        problem.RefuseProbabilities();
        var result = Search(method, problem, options, progress, cancellation);
        return result.Status == SolveStatus.Infeasible
            ? MinimalConflict.Explain(result, problem, options.TimeLimit, Decide, cancellation)
            : result;

        SolveStatus Decide(Problem fewer, TimeSpan limit)
        {
            var plain = new SolveOptions
            {
                TimeLimit = limit,
                Gap = double.PositiveInfinity,
                Iterations = DecidingEpochs,
                MemoryLimitMegabytes = options.MemoryLimitMegabytes,
                Seed = options.Seed,
                Threads = options.Threads,
            };
            return Search(methods[0], fewer, plain, null, cancellation).Status;
        }
    }

    private SolveResult Search(
        Method method,
        Problem problem,
        SolveOptions options,
        IProgress<TracePoint>? progress,
        CancellationToken cancellation)
    {
        var windingUp = ClosingTime.ToWindUp(method, problem, options.TimeLimit);
        var search = options with { TimeLimit = options.TimeLimit - windingUp, Log = null };
        using var context = new SearchContext(problem, search, progress, cancellation)
        {
            Log = options.Log is { } text ? new SearchLog(text, problem, method.Name, options) : null,
        };
        foreach (var note in UnusedOptions.Of(options, method, !problem.Constraints.IsEmpty))
        {
            context.Note(note);
        }

        if (problem.PrefersOneCommunity)
        {
            context.Offer(new int[problem.Graph.NodeCount], "trivial");
        }

        if (options.Start is { } start)
        {
            start.RequireFit(problem.Graph);
            context.AddStart("start", start.Membership.ToArray(), 0);
        }

        var run = Task.Factory.StartNew(
            () => Run(method, context), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        var ended = ((IAsyncResult)run).AsyncWaitHandle;
        WaitHandle.WaitAny([ended, context.Token.WaitHandle]);

        // A certificate is assembled after the stop, and a checkpoint is saved then, so such a run is awaited.
        var isAwaited = options.Certify || options.Checkpoint is not null;
        var patience = cancellation.IsCancellationRequested ? Grace : Grace + windingUp;
        if (ended.WaitOne(isAwaited ? Timeout.InfiniteTimeSpan : patience))
        {
            run.GetAwaiter().GetResult();
        }

        if (context.Best is null && problem.Constraints.IsEmpty)
        {
            context.Offer(new int[problem.Graph.NodeCount], "trivial");
        }

        var result = context.ToResult(method.Name);
        context.AddToLog("end", JsonNamingPolicy.KebabCaseLower.ConvertName($"{result.StopReason}"));
        return CutOff.Explain(result);
    }

    private static Method Find(IReadOnlyList<Method> list, string name, string kind) =>
        list.FirstOrDefault(method => method.Name == name)
        ?? throw Spelling.Unknown(kind, name, list.Select(method => method.Name));

    private InputException Refusal(Method method, string lack, Func<Method, bool> able)
    {
        var alternatives = methods.Any(able)
            ? string.Join(", ", methods.Where(able).Select(other => other.Name))
            : "auto, from Qmax.Solvers";
        return new InputException($"method {method.Name} {lack}: use {alternatives}");
    }

    private void Run(Method method, SearchContext context)
    {
        try
        {
            RunWarmStarts(context);
            method.Run(context);
        }
        catch (OperationCanceledException) when (context.ShouldStop)
        {
            // The context holds the best result so far.
        }
        catch (OutOfMemoryException)
        {
            context.Stop(StopReason.MemoryLimit);
        }
    }

    private void RunWarmStarts(SearchContext context)
    {
        var (problem, names) = (context.Problem, context.Options.WarmStarts);
        var free = problem.WithoutRules();
        foreach (var name in names)
        {
            var options = context.Options with
            {
                Method = name,
                TimeLimit = context.Options.TimeLimit * (WarmStartShare / names.Count),
                WarmStarts = [],
                Start = null,
                KeepLabels = false,
                Certify = false,
                Checkpoint = null,
            };
            var result = Search(Find(warmStarts, name, "warm start"), free, options, null, context.Token);
            context.AddStart(name, result.Partition!.Membership.ToArray(), result.Seconds);
        }
    }
}
