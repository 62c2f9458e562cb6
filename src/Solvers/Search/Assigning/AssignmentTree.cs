using Qmax.Solvers.Bounds.Assigning;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;
using Qmax.Solvers.Search.Contest;

namespace Qmax.Solvers.Search.Assigning;

/// <summary>
/// Bounds a problem of few communities by assigning one node after another. A depth-first search needs next to no
/// memory, but proves nothing until it ends. So it is made in passes, each of which proves a lower level than the last.
/// </summary>
internal sealed class AssignmentTree : IPartBound
{
    /// <summary>A pass should take so many times the work of the last, which makes all earlier ones cheap.</summary>
    private const double Growth = 5;

    /// <summary>The threads meet, and share out the subtrees anew, after this much work each.</summary>
    private const long TurnWork = 3_000_000;

    /// <summary>Enough for a few passes.</summary>
    private const long OpeningPerLink = 50_000;

    /// <summary>The solutions that must fit into the memory: the threads' own, and one for each level.</summary>
    private const int LeastPoints = 16;

    /// <summary>A proof must fit into one array.</summary>
    private const long MostProofBytes = 3L << 29;

    private readonly PartTask _task;
    private readonly AssignmentProblem _problem;
    private readonly List<Walker> _walkers;
    private readonly List<Pass> _passes = [];

    /// <summary>The tree of the pass that is under way, in the order of its proof.</summary>
    private readonly List<Stretch> _stretches = [];
    private Pass _current;

    /// <summary>The tree that has the lowest bound.</summary>
    private Stretch _proven = new() { Bound = double.PositiveInfinity };

    private AssignmentTree(PartTask task, BinaryReader? saved)
    {
        _task = task;
        _problem = new AssignmentProblem(task.Tree.Root.Restrict(task.Links, out _)!);
        _walkers = [new Walker(_problem, task.Tree)];
        if (saved is not null)
        {
            _passes.AddRange(saved.ReadAll<Pass>());
            _current = saved.ReadStruct<Pass>();
            _proven = Stretch.Load(saved, _walkers[0].Assign);
            _stretches.AddRange(saved.ReadEach(() => Stretch.Load(saved, _walkers[0].Assign)));
        }
    }

    public static BoundKind Kind { get; } =
        new("assignment", Opening, (task, saved, _) => new AssignmentTree(task, saved));

    public double Bound => _proven.Bound;

    public long Work => _walkers.Sum(walker => walker.Work);

    public long Bytes =>
        TextBytes + (FlowSolver.BytesOf(_problem.Nodes) * _stretches.Sum(stretch => 2 + stretch.Waiting.Count));

    public bool CanAdvance => !IsShortOfMemory && (_passes.Count == 0 || CutoffAt(_passes[^1].Level) > Cutoff);

    public bool IsShortOfMemory => Bytes > _task.Tree.Memory / 2 || TextBytes > MostProofBytes;

    public double? WorkLeft => _task.Incumbent.Labels is not null && Rate is { } rate
        ? Math.Max((_passes[^1].Work * Math.Exp(rate * (_passes[^1].Level - Value))) - _current.Work, _current.Work / 2)
        : null;

    public string Size => $"{_walkers.Sum(walker => walker.Visits)} nodes";

    private double Cutoff => _task.Incumbent.Cutoff;

    private double Value => _task.Incumbent.Value;

    private long TextBytes => _proven.TextBytes + _stretches.Sum(stretch => stretch.TextBytes);

    /// <summary>How fast the logarithm of the work has grown as the level fell.</summary>
    private double? Rate => _passes is [.., var earlier, var last] && last.Work > earlier.Work
        ? Math.Log((double)last.Work / earlier.Work) / (earlier.Level - last.Level)
        : null;

    public void Advance(long work, int threads, CancellationToken token)
    {
        while (_walkers.Count < threads)
        {
            _walkers.Add(new Walker(_problem, _task.Tree));
        }

        var end = Work + work;
        do
        {
            if (_stretches.Count == 0)
            {
                _current = new Pass(NextLevel(), Work: 0);
                _stretches.Add(_walkers[0].Root());
            }

            TakeTurn(Math.Min(TurnWork, (end - Work) / threads), threads, token);
            if (_stretches is [{ Waiting: [] } whole])
            {
                _proven = whole.Bound < Bound ? whole : _proven;
                _passes.Add(_current);
                _current = default;
                _stretches.Clear();
            }
        }
        while (Work < end && CanAdvance && !token.IsCancellationRequested);
    }

    public byte[] Proof() => Packing.AsOne(_proven.Pieces);

    public void Save(BinaryWriter writer)
    {
        writer.WriteAll<Pass>([.. _passes]);
        writer.WriteStruct(_current);
        _proven.Save(writer);
        writer.WriteEach(_stretches, stretch => stretch.Save(writer));
    }

    private static long? Opening(PartTask task) =>
        AssignmentProblem.Applies(task.Tree.Root)
        && LeastPoints * FlowSolver.BytesOf(task.Tree.Root) < task.Tree.Memory / 2
        && task.Tree.Root.Restrict(task.Links, out _) is not null
            ? (long)(OpeningPerLink * task.Component.Weight)
            : null;

    private double CutoffAt(double level) => _task.Tree.Tolerance.Cutoff(level);

    /// <summary>A pass that would end near the best partition goes all the way.</summary>
    private double NextLevel()
    {
        var tolerance = _task.Tree.Tolerance;
        var last = _passes.Count == 0 ? _problem.Uncut : _passes[^1].Level;
        var boldest = ((_problem.Uncut - last) / 2) + _problem.Degrees.Average() + _problem.MeanLink;
        var fall = Math.Max(Math.Min(Math.Log(Growth) / Rate ?? boldest, boldest), tolerance.Width);
        return last - (1.5 * fall) <= Value ? Value : tolerance.RoundDown(last - fall);
    }

    private void TakeTurn(long work, int threads, CancellationToken token)
    {
        while (_stretches.Count(stretch => stretch.Waiting.Count > 0) < threads
            && _stretches.Where(stretch => stretch.Waiting.Count > 1).MinBy(DepthOfLast) is { } richest)
        {
            _stretches.Insert(_stretches.IndexOf(richest) + 1, richest.Split());
        }

        var open = _stretches.FindAll(stretch => stretch.Waiting.Count > 0);
        var (lanes, before) = (Math.Min(threads, open.Count), Work);
        var cutoff = Math.Max(Cutoff, CutoffAt(_current.Level));
        Workers.Run(lanes, lane => _walkers[lane].Walk(open[lane], cutoff, work, token));
        _current = _current with { Work = _current.Work + Work - before };
        foreach (var walker in _walkers.Take(lanes))
        {
            _task.Incumbent.Offer(walker.Found);
        }

        for (var at = _stretches.Count - 2; at >= 0; at--)
        {
            if (_stretches[at].Waiting.Count == 0)
            {
                _stretches[at].Absorb(_stretches[at + 1]);
                _stretches.RemoveAt(at + 1);
            }
        }

        static int DepthOfLast(Stretch stretch) => stretch.Waiting[0].Parent.Choices.Length;
    }

    /// <summary>A search for the partitions above a raw level, and the work that it has taken.</summary>
    private readonly record struct Pass(double Level, long Work);
}
