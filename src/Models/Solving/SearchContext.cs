using System.Diagnostics;

namespace Qmax.Models.Solving;

/// <summary>
/// The state of one run, safe to use from any thread. A method reads its task here and reports partitions and bounds;
/// the context alone keeps the best of them, decides when to stop, and derives the status.
/// </summary>
internal sealed class SearchContext : IDisposable
{
    private static readonly TimeSpan LongestTimer = TimeSpan.FromDays(24);

    private readonly long _started = Stopwatch.GetTimestamp();
    private readonly Lock _gate = new();
    private readonly CancellationTokenSource _stop;
    private readonly CancellationToken _interruption;
    private readonly IProgress<TracePoint>? _progress;
    private readonly List<TracePoint> _trace = [];
    private readonly List<string> _notes = [];
    private readonly List<WarmStartResult> _warmStarts = [];
    private readonly List<int[]> _starts = [];

    /// <summary>The hierarchy below the best partition; null for a method that has none.</summary>
    private IReadOnlyList<Partition>? _finerLevels;
    private string? _foundBy;
    private StopReason? _reason;
    private ProofProgress? _proof;
    private bool _infeasible;
    private bool _disposed;

    public SearchContext(
        Problem problem,
        SolveOptions options,
        IProgress<TracePoint>? progress = null,
        CancellationToken interruption = default)
    {
        Problem = problem;
        Options = options;
        _progress = progress;
        _interruption = interruption;
        _stop = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        Token = _stop.Token;
        Optimality = new Optimality(problem, options.Certify);
        if (options.TimeLimit < LongestTimer)
        {
            Deadlines.CancelAfter(options.TimeLimit, () => Stop(StopReason.TimeLimit), Token);
        }
    }

    public Problem Problem { get; }

    public PairWeights Weights => Problem.Weights;

    public SolveOptions Options { get; }

    /// <summary>Cancelled at the time limit, on interruption, at the requested gap and on a proof.</summary>
    public CancellationToken Token { get; }

    public bool ShouldStop => Token.IsCancellationRequested;

    /// <summary>Whether the caller has cancelled the run.</summary>
    public bool IsInterrupted => _interruption.IsCancellationRequested;

    public TimeSpan Elapsed => Stopwatch.GetElapsedTime(_started);

    public TimeSpan Remaining => TimeSpan.FromTicks(Math.Max(0, (Options.TimeLimit - Elapsed).Ticks));

    /// <summary>The best feasible labels so far. Copy them before writing.</summary>
    public int[]? Best { get; private set; }

    public double BestValue { get; private set; } = double.NegativeInfinity;

    public double Bound { get; private set; } = double.PositiveInfinity;

    /// <summary>What gave the bound; null for the method as a whole.</summary>
    public string? BoundBy { get; private set; }

    /// <summary>Whether more memory would give a tighter bound.</summary>
    public bool IsShortOfMemory { get; set; }

    /// <summary>Only the run that the user started has one, and not those within it.</summary>
    public SearchLog? Log { get; init; }

    /// <summary>
    /// The labels of the user's start and of each warm start, feasible or not. Copy them before writing.
    /// </summary>
    public IReadOnlyList<int[]> Starts => _starts;

    public Certificates.Certificate? Certificate { get; set; }

    /// <inheritdoc cref="SolveResult.Earlier"/>
    public Pieces Earlier { get; set; } = Pieces.None;

    /// <inheritdoc cref="SolveResult.SaveFailure"/>
    public string? SaveFailure { get; set; }

    /// <summary>The earlier pieces, and this one so far.</summary>
    public Pieces AllPieces
    {
        get
        {
            lock (_gate)
            {
                return Earlier.Then(_trace, Elapsed.TotalSeconds);
            }
        }
    }

    public Optimality Optimality { get; }

    /// <inheritdoc cref="Optimality.RawStep"/>
    public double Step => Optimality.RawStep;

    private bool IsProven => Best is not null && Optimality.Proves(BestValue, Bound);

    /// <summary>
    /// Keeps a copy of the labels if they are feasible and the best so far, and returns whether they are.
    /// </summary>
    public bool Offer(ReadOnlySpan<int> labels, string? foundBy = null) =>
        Offer(labels, Weights.Value(labels), foundBy);

    /// <summary>
    /// Reports a value, already widened for rounding error, that no feasible partition of the whole problem exceeds.
    /// </summary>
    public void OfferBound(double bound, string? by = null)
    {
        lock (_gate)
        {
            if (!(bound < Bound))
            {
                return;
            }

            Bound = bound;
            BoundBy = by;
            Record(null);
        }

        StopIfDone();
    }

    /// <summary>
    /// Offers labels with the levels that nest in them, finest first. The result's hierarchy always ends in
    /// the best partition, also where a start was not bettered or a stop cut a run short.
    /// </summary>
    public void OfferWithLevels(int[] labels, IEnumerable<int[]> levels)
    {
        _finerLevels ??= [];
        if (Offer(labels) || new Partition(labels).Membership.SequenceEqual(new Partition(Best).Membership))
        {
            var count = Labels.Compact(labels.ToArray());
            _finerLevels = [.. levels.Select(level => new Partition(level))
                .Where(level => level.CommunityCount > count).DistinctBy(level => level.CommunityCount)];
        }
    }

    public void AddStart(string name, int[] labels, double seconds)
    {
        var value = Weights.Value(labels);
        lock (_gate)
        {
            _starts.Add(labels);
            _warmStarts.Add(new WarmStartResult(name, value, seconds));
        }

        Offer(labels, value, name);
    }

    /// <summary>Puts the end of a stage into the trace.</summary>
    public void MarkStage(string stage)
    {
        lock (_gate)
        {
            Record(stage);
            AddToLog(stage, "ended");
        }
    }

    /// <summary>Adds a line to the log, if there is one, with the value and the bound as they stand.</summary>
    public void AddToLog(string stage, string detail)
    {
        lock (_gate)
        {
            (_disposed ? null : Log)?.Add(Snapshot(null), stage, detail);
        }
    }

    /// <summary>Tells the caller how far the proof is. The trace does not keep that.</summary>
    public void ReportProof(ProofProgress? proof)
    {
        lock (_gate)
        {
            var isNews = (proof ?? _proof) is not null;
            _proof = proof;
            if (isNews && !ShouldStop)
            {
                _progress?.Report(Snapshot(null) with { Proof = proof });
            }
        }
    }

    public void Note(string note)
    {
        lock (_gate)
        {
            _notes.Add(note);
        }
    }

    /// <summary>Ends the run with the proof that no partition obeys the constraints.</summary>
    public void DeclareInfeasible(string conflict)
    {
        Note(conflict);
        _infeasible = true;
        Stop(StopReason.Proven);
    }

    public void Stop(StopReason reason)
    {
        lock (_gate)
        {
            if (!_disposed)
            {
                _reason ??= _interruption.IsCancellationRequested ? StopReason.Interrupted : reason;
                _stop.Cancel();
            }
        }
    }

    public SolveResult ToResult(string method)
    {
        lock (_gate)
        {
            CheckConsistency();
            var partition = Best is null ? null : new Partition(Best);
            partition = Options is { KeepLabels: true, Start: { } start } ? partition?.WithLabelsOf(start) : partition;
            var last = Snapshot(null);
            return new SolveResult
            {
                Method = method,
                Status = FinalStatus(),
                StopReason = FinalReason(),
                Partition = partition,
                Value = last.Value,
                Bound = _infeasible ? null : last.Bound,
                BoundBy = _infeasible || last.Bound is null ? null : BoundBy ?? method,
                LimitedBy = LimitOf(FinalReason()),
                Tolerance = IsProven ? Optimality.Tolerance(BestValue) : null,
                Seconds = last.Seconds,
                Trace =
                [
                    .. Earlier.Count == 0 ? _trace : AllPieces.Trace,
                    last with { Seconds = Earlier.Seconds + last.Seconds },
                ],
                WarmStarts = [.. _warmStarts],
                FoundBy = Best is null ? null : _foundBy ?? method,
                Levels = _finerLevels is { } finer && partition is not null ? [.. finer, partition] : [],
                Certificate = Certificate,
                Proof = IsProven || _infeasible ? null : _proof,
                Earlier = Earlier,
                SaveFailure = SaveFailure,
                Notes = Log?.Failure is { } failure ? [.. _notes, failure] : [.. _notes],
            };
        }
    }

    public void Dispose()
    {
        lock (_gate)
        {
            Stop(StopReason.Finished);
            _disposed = true;
            _stop.Dispose();
        }
    }

    private bool Offer(ReadOnlySpan<int> labels, double value, string? foundBy)
    {
        if (!Improves(value) || !(Problem.Constraints.IsEmpty || Problem.Constraints.Allows(new Partition(labels))))
        {
            return false;
        }

        lock (_gate)
        {
            if (!Improves(value))
            {
                return false;
            }

            Best = labels.ToArray();
            BestValue = value;
            _foundBy = foundBy;
            _finerLevels = _finerLevels is null ? null : [];
            Record(null);
            AddToLog("partition", foundBy ?? "");
        }

        StopIfDone();
        return true;
    }

    private SolveStatus FinalStatus()
    {
        if (_infeasible)
        {
            return SolveStatus.Infeasible;
        }

        if (Best is null)
        {
            return SolveStatus.Unknown;
        }

        return IsProven ? SolveStatus.Optimal : SolveStatus.Feasible;
    }

    private StopReason FinalReason()
    {
        if (IsProven || _infeasible)
        {
            return StopReason.Proven;
        }

        return _reason ?? (_interruption.IsCancellationRequested ? StopReason.Interrupted : StopReason.Finished);
    }

    private Limit? LimitOf(StopReason reason) => reason switch
    {
        StopReason.MemoryLimit => Limit.Memory,
        StopReason.TimeLimit => IsShortOfMemory ? Limit.Memory : Limit.Time,
        _ => null,
    };

    // Rounding noise must not let an equal partition displace the first one found.
    private bool Improves(double value) => Best is null || value > BestValue + (1e-13 * Math.Abs(BestValue));

    private void StopIfDone()
    {
        lock (_gate)
        {
            // Without a bound, a partition's gap is infinite.
            if (IsProven || (Best is not null && (Snapshot(null).Gap ?? double.PositiveInfinity) <= Options.Gap))
            {
                Stop(IsProven ? StopReason.Proven : StopReason.Gap);
            }
        }
    }

    private void CheckConsistency()
    {
        if (Best is not null && (_infeasible || Bound < BestValue - (1e-9 * Math.Max(1, Math.Abs(BestValue)))))
        {
            throw new InvalidOperationException($"a partition of value {BestValue} contradicts the bound {Bound}; "
                + "no result is given, since the bound is wrong");
        }
    }

    private TracePoint Snapshot(string? stage)
    {
        var bound = Best is null ? Bound : Optimality.Tighten(BestValue, Bound);
        return new TracePoint(
            Elapsed.TotalSeconds, Best is null ? null : BestValue, double.IsFinite(bound) ? bound : null, stage);
    }

    private void Record(string? stage)
    {
        var point = Snapshot(stage);

        // Points within 2% of the elapsed time are merged, so the trace grows only with the logarithm of the run.
        if (_trace.Count > 32 && _trace[^1].Stage is null && point.Seconds < _trace[^2].Seconds * 1.02)
        {
            _trace.RemoveAt(_trace.Count - 1);
        }

        _trace.Add(point);
        _progress?.Report(point with { Proof = _proof });
    }
}
