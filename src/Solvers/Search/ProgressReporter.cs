namespace Qmax.Solvers.Search;

/// <summary>Tells the run how far the proof is, and turns what is left into time at the pace so far.</summary>
internal sealed class ProgressReporter(SearchContext context, IProofSearch search)
{
    /// <summary>Fewer nodes say too little about the pace.</summary>
    private const int LeastNodes = 8;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>Where each search for the bound stood when it was last logged.</summary>
    private readonly Dictionary<BoundSearch, (double Bound, string? Size)> _logged = [];

    private TimeSpan _nextReport = Interval;

    /// <summary>The state from which the pace is measured.</summary>
    private (object? Source, TimeSpan Time, long Done) _start;

    /// <summary>Logs what the last turn did for the bound, and reports the proof's progress now and then.</summary>
    public void ReportIfDue()
    {
        foreach (var each in context.Log is null ? [] : search.Searches)
        {
            Log(each.Bounds, each.Context == context ? "" : ", without the constraints");
        }

        if (context.Elapsed >= _nextReport)
        {
            Report();
        }
    }

    public void Report()
    {
        _nextReport = context.Elapsed + Interval;
        var bounds = search.Decisive.Bounds;
        context.IsShortOfMemory = bounds?.Widest is { IsShortOfMemory: true };
        context.ReportProof(
            bounds?.Widest is { RestsOnTree: true } && bounds.CountNodes() is { Done: > 0, Open: > 0 } nodes
                ? new TreeProgress(nodes.Open, nodes.Done, SecondsFor(nodes.Left, bounds, nodes.Done, LeastNodes))
                : NextStage(bounds));
    }

    /// <summary>A stage counts only if it would lower the run's bound, which may come from another search.</summary>
    private StageProgress? NextStage(BoundSearch? bounds)
    {
        if (bounds?.Widest is not { Falling: { NextFall: { } fall } falling } part)
        {
            return null;
        }

        var target = bounds.Bound - (context.Weights.Scale * (part.Bound - part.Task.Tolerance.RoundDown(fall.Bound)));
        return target < context.Bound - context.Optimality.Tolerance(target)
            ? new StageProgress(target, SecondsFor(fall.Work, falling, falling.Progress.Effort, least: 1))
            : null;
    }

    /// <summary>The time for what is left, at the source's pace so far; null if it has done too little.</summary>
    private double? SecondsFor(double left, object source, long done, long least)
    {
        if (source != _start.Source || done < _start.Done)
        {
            _start = (source, context.Elapsed, done);
        }

        var seconds = left * (context.Elapsed - _start.Time).TotalSeconds / (done - _start.Done);
        return done - _start.Done >= least && double.IsFinite(seconds) ? seconds : null;
    }

    private void Log(BoundSearch? bounds, string proviso)
    {
        if (bounds is null)
        {
            return;
        }

        if (_logged.TryAdd(bounds, default))
        {
            var sizes = bounds.Parts.Select(part => part.Nodes.Length).DefaultIfEmpty();
            context.AddToLog(
                "presolve", $"nodes left {sizes.Sum()}, parts {bounds.Parts.Count}, largest {sizes.Max()}{proviso}");
        }

        if (bounds.Latest?.Latest is { } latest && _logged[bounds] != (bounds.Bound, latest.Size))
        {
            _logged[bounds] = (bounds.Bound, latest.Size);
            var open = bounds.Parts.Count > 1 ? $", open parts {bounds.Parts.Count(part => !part.IsComplete)}" : "";
            context.AddToLog(latest.Name, $"{latest.Size}, {bounds.Bytes >> 20} MB{open}{proviso}".TrimStart(',', ' '));
        }
    }
}
