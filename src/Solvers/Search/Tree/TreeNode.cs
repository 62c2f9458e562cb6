using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Search.Tree;

/// <summary>What two sibling nodes start from. A root has no warm start.</summary>
internal sealed record Origin(Subproblem Problem, WarmStart? Start)
{
    public long Bytes { get; } = Problem.Bytes + (Start?.Bytes ?? 0);
}

/// <summary>What a node needs to know of the whole search while it works.</summary>
/// <param name="Incumbent">A good partition of the root's nodes.</param>
/// <param name="Cutoff">A node whose bound is below this is done.</param>
/// <param name="Precision">The share of the bound that rounding the multipliers may give away.</param>
/// <param name="Memory">The bytes that one relaxation may take.</param>
/// <param name="Threads">The threads that the node may use.</param>
internal sealed record NodeTask(int[] Incumbent, double Cutoff, double Precision, long Memory, int Threads);

/// <summary>A node of the branching tree. It tightens its relaxation in slices until it is cut off or stalls.</summary>
internal sealed class TreeNode(Origin origin, Decision[] decisions, double inherited, int depth, TreeSettings settings, Rng rng)
{
    private readonly Progress _progress = new();
    private Subproblem? _problem;
    private Relaxation? _relaxation;
    private Decision[] _fixings = [];
    private long _setupWork;

    public ProofNode Proof { get; } = new();

    public int Depth => depth;

    /// <summary>No partition below this node exceeds it.</summary>
    public double Bound => Math.Min(inherited, Proof.Bound);

    public long Work => _setupWork + (_relaxation?.Work ?? 0);

    public long Bytes => _relaxation?.Bytes ?? 0;

    public long OriginBytes => origin.Bytes;

    /// <summary>Set when every pair is decided: the one partition of the root's nodes that is left.</summary>
    public int[]? Decided { get; private set; }

    /// <summary>Whether more rounds would gain too little, so that it is time to branch.</summary>
    public bool HasStalled { get; private set; }

    public void Advance(NodeTask task, long work, CancellationToken token)
    {
        var end = Work + work;
        if ((_relaxation ??= Open(task)) is not { } relaxation)
        {
            return;
        }

        do
        {
            var bound = relaxation.Round(task.Precision, task.Threads, token);
            if (bound < Proof.Bound)
            {
                // The bound is set last, so that running out of memory cannot leave it without its multipliers.
                var fixings = Branching.Fixings(relaxation.Variables.All, bound, task.Cutoff);
                Proof.Multipliers = settings.Certify ? new Multipliers(relaxation.ActiveRows(), relaxation.Grid, _problem!.Representatives) : null;
                ((_fixings, Proof.Excluded), Proof.Bound) = (fixings, bound);
            }

            var rounds = _progress.Time + 1;
            _progress.Record(rounds, Proof.Bound);
            HasStalled = rounds >= settings.MostRounds || Stalls(rounds, task.Cutoff);
        }
        while (Work < end && Bound >= task.Cutoff && !HasStalled && !token.IsCancellationRequested);
    }

    /// <summary>A partition of the root's nodes near the fractional solution, or null if there is none yet.</summary>
    public int[]? Round() => _progress.Time > 1 ? Labels.Project(_problem!.NodeOf, Rounding.Round(_relaxation!.Support, rng)) : null;

    /// <summary>The two children. Both keep the fixings that the best multipliers gave.</summary>
    public (TreeNode Together, TreeNode Apart) Branch()
    {
        var (problem, relaxation) = (_problem!, _relaxation!);
        var (a, b) = Branching.Choose(problem, relaxation.Variables.All);
        var start = new Origin(problem, relaxation.ToWarmStart());
        var (together, apart) = (Child(true), Child(false));
        if (settings.Certify)
        {
            Proof.Fixings = [.. _fixings.Select(fixing => fixing.Rename(problem.Representatives))];
            Proof.Split = (problem.Representatives[a], problem.Representatives[b], together.Proof, apart.Proof);
        }

        return (together, apart);

        TreeNode Child(bool side) => new(start, [.. _fixings, new(a, b, side)], Bound, depth + 1, settings, rng.Fork());
    }

    /// <summary>
    /// Whether the last third of the rounds has closed too little of the gap. A branching doubles the work and gains a fraction of one
    /// link's weight, so it comes soon where the gap is of that size, and late where it is much wider.
    /// </summary>
    private bool Stalls(long rounds, double cutoff)
    {
        var window = Math.Max(8, rounds / 3);
        var gap = Proof.Bound - cutoff;
        return _progress.GainSince(rounds - window) <= gap * (0.05 + (0.4 / (1 + (gap / _problem!.Unit))));
    }

    /// <summary>Null where the decisions leave one partition or none.</summary>
    private Relaxation? Open(NodeTask task)
    {
        _problem = origin.Problem.Restrict(decisions, out var coarse);
        _setupWork = 20_000 + (4 * origin.Problem.Bytes);
        if (_problem is null || _problem.OpenPair() is null)
        {
            Decided = _problem?.NodeOf;
            Proof.Bound = _problem is null ? double.NegativeInfinity : _problem.Weights.Constant + _problem.Noise + (Subproblem.RoundingError * Math.Abs(_problem.Weights.Constant));
            return null;
        }

        var labels = new int[_problem.NodeCount];
        for (var node = 0; node < task.Incumbent.Length; node++)
        {
            labels[_problem.NodeOf[node]] = task.Incumbent[node];
        }

        labels = new Partition(labels).Membership.ToArray();
        var relaxation = new Relaxation(_problem, labels, task.Memory, rng.Fork());
        if (origin.Start is null)
        {
            relaxation.StartFrom(labels);
        }
        else
        {
            relaxation.StartFrom(origin.Start, coarse);
        }

        return relaxation;
    }
}
