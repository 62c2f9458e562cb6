namespace Qmax.Solvers.Search;

/// <summary>Tells the run of its open nodes, and turns the nodes that are left into time at the pace so far.</summary>
internal sealed class ProgressReporter(SearchContext context, IProofSearch search)
{
    /// <summary>Fewer nodes say too little about the pace.</summary>
    private const int LeastNodes = 8;

    private static readonly TimeSpan Interval = TimeSpan.FromSeconds(1);

    /// <summary>Where each search for the bound stood when it was last logged.</summary>
    private readonly Dictionary<BoundSearch, (double Bound, string? Size)> _logged = [];

    private TimeSpan _nextReport = Interval;

    /// <summary>The state from which the pace is measured.</summary>
    private (BoundSearch? Bounds, TimeSpan Time, long Done) _start;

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
        var now = context.Elapsed;
        _nextReport = now + Interval;
        var bounds = search.Decisive.Bounds;
        context.IsShortOfMemory = bounds?.Widest is { IsShortOfMemory: true };
        if (bounds?.Widest is not { RestsOnTree: true } || bounds.CountNodes() is not { Done: > 0, Open: > 0 } nodes)
        {
            context.ReportProof(null);
            return;
        }

        if (bounds != _start.Bounds || nodes.Done < _start.Done)
        {
            _start = (bounds, now, nodes.Done);
        }

        var done = nodes.Done - _start.Done;
        var secondsLeft = nodes.Left * (now - _start.Time).TotalSeconds / done;
        var isKnown = done >= LeastNodes && double.IsFinite(secondsLeft);
        context.ReportProof(new ProofProgress(nodes.Open, nodes.Done, isKnown ? secondsLeft : null));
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
