using Qmax.Heuristics.Analysis;
using Qmax.Models.Certificates;
using Qmax.Models.Formats;
using Qmax.Models.Measures;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search;

namespace Qmax.Solvers.Sweeps;

/// <summary>
/// Proves the envelope of the known partitions at its corners. A partition that is optimal at both ends of its range is
/// optimal between them, and a better one at a corner gives a new line with two new corners.
/// </summary>
internal sealed class ExactSweep
{
    /// <summary>The share of the time that the heuristic sweep may take.</summary>
    private const double ExplorationShare = 0.3;

    /// <summary>The share of the time that a corner gets at first, so that no hard one can starve the others.</summary>
    private const double CornerShare = 1.0 / 16;

    private const double LongestFirstSeconds = 30;
    private const int TimeGrowth = 4;

    /// <summary>
    /// Proofs on fewer links run side by side. A larger one needs all the memory, and can use all threads.
    /// </summary>
    private const int MostLinksSideBySide = 20_000;

    private readonly Envelope _envelope;
    private readonly SolveOptions _options;
    private readonly StageClock _clock;
    private readonly int _lanes;
    private readonly CornerOrder _order;
    private readonly SweepCertificate? _certificate;
    private readonly BoundHull _bounds = new();
    private readonly List<(double Resolution, WarmStart Rows)> _rows = [];

    /// <summary>Resolutions where more time would not help.</summary>
    private readonly HashSet<double> _exhausted = [];
    private IReadOnlyList<string>? _conflict;
    private bool _lackedMemory;

    private ExactSweep(Problem problem, Envelope envelope, SolveOptions options, StageClock clock)
    {
        _envelope = envelope;
        _options = options;
        _clock = clock;
        var isSmall = problem.Graph.NodeCount <= ResolutionProof.MostWarmNodes
            || problem.Weights.Links.EntryCount / 2 <= MostLinksSideBySide;
        _lanes = isSmall ? options.Threads : 1;
        _order = new CornerOrder(envelope.From, envelope.To);
        _certificate = options.Certify ? new SweepCertificate(AppendFile.Scratch(Path.GetTempPath())) : null;
    }

    public static SweepResult Run(
        Problem problem,
        double from,
        double to,
        SolveOptions options,
        IProgress<TracePoint>? progress,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(problem);
        ResolutionSweep.Validate(from, to);
        options.Validate();
        AutoMethod.RequireCertifiable(problem, options);
        using var clock = new StageClock(options.TimeLimit, progress, cancellation);
        var sweep = new ExactSweep(problem, new Envelope(problem, from, to), options, clock);
        sweep.Explore(problem);
        sweep.Prove();
        return sweep.ToResult(problem.Graph);
    }

    private void Explore(Problem problem)
    {
        _clock.Report("looking for partitions");
        foreach (var end in new[] { _envelope.From, _envelope.To })
        {
            var weights = _envelope.ProblemAt(end).Weights;
            _bounds.Add(end, weights.Scale * TrivialBound.Of(weights));
        }

        if (_options.Start is { } start)
        {
            problem.Score(start);
        }

        var nodes = problem.Graph.NodeCount;
        Partition?[] plain = [_options.Start, new(Labels.Singletons(nodes)), new(new int[nodes])];
        var rng = new Rng(_options.Seed);
        _clock.RunStage(ExplorationShare, token => ResolutionSweep.Explore(_envelope, rng, _options.Threads, token));
        _envelope.Add(plain.OfType<Partition>().Where(problem.Constraints.Allows));
    }

    /// <summary>Tries every open corner once, and then again with more time.</summary>
    private void Prove()
    {
        var seconds = Math.Min(CornerShare * _options.TimeLimit.TotalSeconds, LongestFirstSeconds);
        while (!_clock.ShouldStop && _conflict is null && OpenCorners() is { Count: > 0 } open)
        {
            // Several for each thread, so that few wait for the slowest.
            if (_order.Next(open, _lanes == 1 ? 1 : 2 * _lanes) is { Length: > 0 } batch)
            {
                ReportProgress();
                SolveAll(batch, TimeSpan.FromSeconds(seconds));
            }
            else
            {
                _order.Restart();
                seconds = Math.Min(TimeGrowth * seconds, int.MaxValue);
            }
        }

        ReportProgress();
    }

    private List<double> OpenCorners()
    {
        var first = _envelope.Ranges.Take(1).Select(range => (Resolution: range.From, Value: range.ValueFrom));
        var corners = first.Concat(_envelope.Ranges.Select(range => (Resolution: range.To, Value: range.ValueTo)));
        var open = corners
            .Where(corner => !IsProven(corner.Resolution, corner.Value))
            .Select(corner => corner.Resolution);
        return [.. (_envelope.Ranges.Count == 0 ? [_envelope.From] : open).Except(_exhausted)];
    }

    private void SolveAll(double[] resolutions, TimeSpan timeEach)
    {
        var lanes = Math.Min(resolutions.Length, _lanes);
        var options = new SolveOptions
        {
            TimeLimit = timeEach,
            Seed = _options.Seed,
            Threads = _options.Threads / _lanes,
            Certify = _options.Certify,
            MemoryLimitMegabytes = Math.Max(64, _options.MemoryLimitMegabytes / lanes),
        };
        var proofs = Array.ConvertAll(resolutions, resolution => new ResolutionProof(NearestRows(resolution)));
        var results = new SolveResult?[resolutions.Length];
        Workers.Share(resolutions.Length, lanes, index =>
        {
            if (!_clock.ShouldStop)
            {
                var start = _envelope.BestAt(resolutions[index]).FirstOrDefault();
                var problem = _envelope.ProblemAt(resolutions[index]);
                results[index] = proofs[index].Solve(problem, options with { Start = start }, _clock.Token);
            }
        });

        _envelope.Add(results.Select(result => result?.Partition));
        foreach (var (resolution, proof, result) in resolutions.Zip(proofs, results))
        {
            if (result is not null)
            {
                Record(resolution, result);
                _order.Record(resolution, proof.Work, result.Status == SolveStatus.Optimal);
                KeepRows(resolution, proof.Rows);
            }
        }
    }

    private void Record(double resolution, SolveResult result)
    {
        if (result.Bound is { } bound && (_certificate is null || result.Certificate is not null))
        {
            _bounds.Add(resolution, bound);
            _certificate?.Add(resolution, bound, result.Certificate!);
        }

        if (result.Status == SolveStatus.Infeasible)
        {
            _conflict = [result.Notes[^1]];
        }

        _lackedMemory |= result.StopReason == StopReason.MemoryLimit;
        if (result.StopReason is not (StopReason.TimeLimit or StopReason.Interrupted))
        {
            _exhausted.Add(resolution);
        }
    }

    private WarmStart? NearestRows(double resolution) =>
        _rows.Count == 0 ? null : _rows.MinBy(kept => Math.Abs(kept.Resolution - resolution)).Rows;

    /// <summary>The oldest rows go once all take an eighth of the memory.</summary>
    private void KeepRows(double resolution, WarmStart? rows)
    {
        if (rows is not null)
        {
            _rows.RemoveAll(kept => kept.Resolution == resolution);
            _rows.Add((resolution, rows));
        }

        while (_rows.Sum(kept => kept.Rows.Bytes) > ((long)_options.MemoryLimitMegabytes << 20) / 8)
        {
            _rows.RemoveAt(0);
        }
    }

    private bool IsProven(double resolution, double value)
    {
        var gap = _bounds.At(resolution) - value;
        var tolerance = Optimality.ToleranceOfSweep(resolution, value);
        if (gap < -tolerance)
        {
            throw new InvalidOperationException($"a partition of value {value} contradicts the bound at resolution "
                + $"{resolution}; no result is given, since the bound is wrong");
        }

        return gap <= tolerance;
    }

    private SweepRange Judge(ResolutionRange range) => new(range.Partition)
    {
        From = range.From,
        To = range.To,
        ValueFrom = range.ValueFrom,
        ValueTo = range.ValueTo,
        BoundFrom = Math.Max(range.ValueFrom, _bounds.At(range.From)),
        BoundTo = Math.Max(range.ValueTo, _bounds.At(range.To)),
        IsProven = IsProven(range.From, range.ValueFrom) && IsProven(range.To, range.ValueTo),
    };

    private void ReportProgress() =>
        _clock.Report($"{_envelope.Ranges.Count(range => Judge(range).IsProven)} of {_envelope.Ranges.Count} proven");

    private SolveStatus StatusOf(SweepRange[] ranges)
    {
        if (ranges.Length == 0)
        {
            return _conflict is null ? SolveStatus.Unknown : SolveStatus.Infeasible;
        }

        return Array.TrueForAll(ranges, range => range.IsProven) ? SolveStatus.Optimal : SolveStatus.Feasible;
    }

    /// <summary>An end that was never solved has the trivial bound, which a solve without any time certifies.</summary>
    private Certificate Certify(SweepCertificate certificate, SweepRange[] ranges)
    {
        foreach (var end in _bounds.Resolutions.Where(resolution => !certificate.Has(resolution)))
        {
            var options = new SolveOptions { Certify = true, Start = _envelope.BestAt(end)[0] };
            var stopped = new CancellationToken(canceled: true);
            var result = new ResolutionProof(nearby: null).Solve(_envelope.ProblemAt(end), options, stopped);
            certificate.Add(end, result.Bound!.Value, result.Certificate!);
        }

        return certificate.Write(_bounds.Resolutions, ranges);
    }

    private SweepResult ToResult(Graph graph)
    {
        var length = DescriptionLength.Unsuited(graph) is null ? new DescriptionLength(graph) : null;
        SweepRange[] ranges =
            [.. _envelope.Ranges.Select(range => Judge(range) with { SavedBits = length?.SavedBits(range.Partition) })];
        var result = new SweepResult
        {
            Ranges = ranges,
            Status = StatusOf(ranges),
            Certificate = _certificate is null || ranges.Length == 0 ? null : Certify(_certificate, ranges),
            Seconds = _clock.Seconds,
            Notes = [.. _conflict ?? []],
        };
        var unproven = _clock.WhyUnproven(_lackedMemory ? StopReason.MemoryLimit : StopReason.Finished);
        return result with { StopReason = result.IsComplete ? StopReason.Proven : unproven };
    }
}
