using Qmax.Heuristics.Memetic;
using Qmax.Heuristics.Multilevel;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// Bounds a large sparse part in the place of its tree: by one relaxation for as long as that gains, and then by
/// <see cref="Ascent"/> on the neighbourhoods where a gap is left.
/// </summary>
internal sealed class SparseBound : IPartBound
{
    /// <summary>The relaxation has stalled once the last quarter of its rounds closed less of the gap.</summary>
    private const double LeastGain = 0.05;
    private const int LeastRounds = 3;

    /// <summary>A relaxation that has taken this share of its memory gets too few new rows.</summary>
    private const double FullShare = 0.8;

    /// <summary>Rounding its solution takes at most one part in so many of the work.</summary>
    private const int WorkPerRoundingWork = 12;

    /// <summary>Work is counted as if all fitted in the cache, and takes so many times as long here.</summary>
    private const int Slowness = 2;

    private readonly PartTask _task;
    private readonly Sparsity _sparsity;
    private readonly Rng _rng;

    /// <summary>
    /// The relaxation's bound after each round, and its distance from the value of the fractional solution.
    /// </summary>
    private readonly List<(double Bound, double Lag)> _rounds = [];
    private Relaxation? _relaxation;
    private Ascent? _ascent;
    private MultilevelSearch? _search;
    private InequalityList _rows = new();
    private double _grid = 1;
    private double _bound;
    private long _earlierWork;
    private long _roundingWork;

    /// <summary>The best partition that this bound has seen. One from elsewhere may be better only in places.</summary>
    private int[] _known;

    private SparseBound(PartTask task, BinaryReader? reader, Rng rng)
    {
        (_task, _rng, _known) = (task, rng, task.Incumbent.Guide);
        _sparsity = Part.Weights.Rank == 0 ? Sparsity.Cycles : Sparsity.Stars;
        _bound = TrivialBound.Of(Part.Weights);
        if (reader is not null)
        {
            var saved = SparseState.Read(reader);
            (_rows, _grid, _bound) = (saved.Rows, saved.Grid, saved.Bound);
            Start(saved.Solution, saved.Lemmas, saved.Tries);
        }
    }

    public static BoundKind Kind { get; } = new(
        "neighbourhoods",
        task => task.Problem.Constraints.IsEmpty && LocalProblems.Includes(task.Tree.Root.Weights) ? 0 : null,
        (task, reader, rng) => new SparseBound(task, reader, rng))
    {
        StandsAlone = true,
    };

    public double Bound => Math.Min(_bound, _ascent?.Bound ?? _bound);

    public long Work =>
        _roundingWork + (Slowness * (_earlierWork + (_relaxation?.Work ?? 0) + (_ascent?.Work ?? 0)));

    public long Bytes => _ascent?.Bytes ?? ((_relaxation?.Bytes ?? 0) + _rows.Bytes);

    public bool CanAdvance => _ascent is not { IsStuck: true };

    public bool IsShortOfMemory => _ascent?.IsShortOfMemory ?? (_relaxation is not null && IsFull(_relaxation));

    public string Size => _ascent is { Ledger: var ledger }
        ? $"{ledger.Rows.Count} rows, {ledger.Lemmas.Count} lemmas"
        : $"{_rows.Count} rows";

    private Subproblem Part => _task.Tree.Root;

    private Incumbent Incumbent => _task.Incumbent;

    public void Advance(long work, int threads, CancellationToken token)
    {
        var end = Work + work;
        if (Incumbent.Guide != _known)
        {
            Offer(_known);
        }

        do
        {
            if (_ascent is not null)
            {
                _ascent.Step(threads, token);
            }
            else if (_relaxation is not null)
            {
                Relax(_relaxation, threads, token);
            }
            else
            {
                // The first bound is reported before the slow first round.
                Pack(token);
                Start([], [], tries: null);
                break;
            }
        }
        while (Work < end && Bound >= Incumbent.Cutoff && CanAdvance && !token.IsCancellationRequested);
        _known = Incumbent.Guide;
    }

    public byte[] Proof() => ToState([]).Text(Part.Representatives, Part.Weights.Scale);

    public void Save(BinaryWriter writer) =>
        ToState(_ascent is null ? _relaxation?.Solution() ?? [] : Lemma.PairsOf(_ascent.Solution)).Write(writer);

    private SparseState ToState(IEnumerable<Edge> solution) => _ascent is { Ledger: var ledger }
        ? new(Bound, ledger.Grid, ledger.Rows.WithoutReleased(), [.. ledger.Lemmas], [.. solution], _ascent.Tries)
        : new(Bound, _grid, _rows, [], [.. solution], Tries: null);

    private void Pack(CancellationToken token)
    {
        if (_sparsity == Sparsity.Stars)
        {
            var packing = new StarPacking(Part.Weights, token);
            (_rows, _grid, _bound, _earlierWork) = (packing.Rows, packing.Grid, _bound - packing.Gain, packing.Work);
        }
    }

    /// <summary>Goes on from the rows so far, by the relaxation if it is its turn and it fits.</summary>
    private void Start(Edge[] solution, Lemma[] lemmas, byte[]? tries)
    {
        var (start, memory) = (new WarmStart(_rows, solution), _task.Tree.Memory);
        var fits = Relaxation.CanHold(_task.Component.Weight, memory)
            && new NodeOrigin(Part, start, _bound, 0).Fits(memory);
        if (tries is not null || !fits)
        {
            Ascend(solution, lemmas, tries, sweeps: tries is null);
            return;
        }

        _relaxation = new Relaxation(Part, _known, memory, _rng.Fork(), _sparsity);
        if (solution.Length == 0)
        {
            _relaxation.StartFrom(_known);
        }

        _relaxation.StartFrom(start, Labels.Singletons(Part.NodeCount));
    }

    private bool IsFull(Relaxation relaxation) => relaxation.Bytes > FullShare * _task.Tree.Memory;

    private void Relax(Relaxation relaxation, int threads, CancellationToken token)
    {
        relaxation.Cutoff = Incumbent.Cutoff;
        var bound = relaxation.Round(_task.Tree.Tolerance.Width / 16, threads, token);
        if (bound < _bound)
        {
            (_rows, _grid, _bound) = (relaxation.ActiveRows(), relaxation.Grid, bound);
        }

        // The relaxation may take many rounds to overtake the bound that it started from.
        var lowest = _rounds.Count == 0 ? bound : Math.Min(bound, _rounds[^1].Bound);
        _rounds.Add((lowest, Math.Abs(lowest - relaxation.Estimate)));
        if (token.IsCancellationRequested || _bound < Incumbent.Cutoff)
        {
            return;
        }

        var hasStalled = HasStalled();
        if (hasStalled || (_rounds.Count > LeastRounds && _roundingWork * WorkPerRoundingWork <= Work))
        {
            Round(relaxation, token);
        }

        if (hasStalled)
        {
            (_earlierWork, _relaxation, _search) = (_earlierWork + relaxation.Work, null, null);
            Ascend(relaxation.Solution(), [], tries: null, sweeps: IsFull(relaxation));
        }
    }

    /// <summary>
    /// While the bound is still closing in on the value of its solution, it trails by a little in very many places,
    /// each of which would take a neighbourhood.
    /// </summary>
    private bool HasStalled()
    {
        var window = Math.Max(LeastRounds, _rounds.Count / 4);
        if (_rounds.Count <= 2 * window)
        {
            return false;
        }

        var (then, now) = (_rounds[^(window + 1)], _rounds[^1]);
        var isClosingIn = now.Lag > (Incumbent.Cutoff - Incumbent.Value) / 8 && now.Lag < then.Lag / 2;
        return then.Bound - now.Bound <= LeastGain * (now.Bound - Incumbent.Value) && !isClosingIn;
    }

    private void Round(Relaxation relaxation, CancellationToken token)
    {
        _search ??= new MultilevelSearch(Part.Weights, _rng.Fork());
        var before = _search.Space.Work;
        var labels = Rounding.Round(relaxation.Support, _sparsity, _rng);
        _search.Converge(_search.Graph, labels, passes: 2, token);
        _roundingWork += WorkUnits.PerVisit * (_search.Space.Work - before);
        Offer(labels);
    }

    private void Offer(int[] labels)
    {
        Incumbent.Offer(Crossover.BestOfBoth(Part.Weights, Incumbent.Guide, labels));
        _roundingWork += 10L * (Part.NodeCount + Part.Weights.Links.EntryCount);
    }

    private void Ascend(Edge[] solution, Lemma[] lemmas, byte[]? tries, bool sweeps)
    {
        if (tries is null)
        {
            // As fine as a proof needs, and no finer than leaves room for the greatest multiplier or link.
            var multipliers = Enumerable.Range(0, _rows.Count).Select(_rows.Multiplier);
            var greatest = Math.Max(Part.Weights.Links.Values.Max(), multipliers.DefaultIfEmpty().Max());
            var wanted = Math.Max(Math.ScaleB(_task.Tree.Tolerance.Width, -30), Math.ScaleB(greatest, -52));
            _grid = Math.Min(_rows.Count == 0 ? double.MaxValue : _grid, Math.ScaleB(1, Math.ILogB(wanted)));
        }

        var ledger = new Ledger(_rows, lemmas, _grid, Part.NodeCount);
        var pairs = SparseMatrix.FromEntries(Part.NodeCount, solution, mirror: true);
        _ascent = new Ascent(_task.Tree, Incumbent, ledger, pairs, tries ?? new byte[Part.NodeCount], sweeps, _rng);
        _rows = new();
    }
}
