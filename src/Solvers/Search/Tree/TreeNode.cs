using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Search.Tree;

/// <summary>What a node needs to know of the whole search while it works.</summary>
/// <param name="Guide">A good partition of the root's nodes.</param>
/// <param name="Cutoff">A node whose bound is below this is done.</param>
/// <param name="Precision">The share of the bound that rounding the multipliers may give away.</param>
/// <param name="Memory">The bytes that one relaxation may take.</param>
/// <param name="Threads">The threads that the node may use.</param>
internal sealed record NodeTask(int[] Guide, double Cutoff, double Precision, long Memory, int Threads);

/// <summary>A node of the branching tree. It tightens its relaxation in slices until it is cut off or stalls.</summary>
/// <param name="paused">The node as it waited.</param>
/// <param name="origin">What it starts from, in memory.</param>
/// <param name="tree">What its tree is to prove.</param>
/// <param name="rng">Seeds the relaxation and the children.</param>
internal sealed class TreeNode(PausedNode paused, NodeOrigin origin, TreeTask tree, Rng rng)
{
    private const int LeastRounds = 8;
    private const int FirstTellingRound = 2;
    private const int LeastRulingTwins = 16;

    /// <summary>The share of the gap by which a settled solution's value exceeds the cutoff.</summary>
    private const double LeastExcess = 0.4;
    private const double MostPatience = 5;

    /// <summary>In units of a typical link.</summary>
    private const double LeastPatientGap = 2;

    /// <summary>The bound over the rounds.</summary>
    private readonly LevelHistory _progress = paused.Rounds;

    /// <summary>The value of the fractional solution after each round.</summary>
    private readonly List<double> _estimates = [.. paused.Estimates];

    /// <summary>The rounds before the node was paused.</summary>
    private readonly long _earlierRounds = paused.Rounds.Effort;
    private Subproblem? _problem;
    private Relaxation? _relaxation;
    private Decision[] _fixings = paused.Fixings;
    private long _setupWork;

    public ProofNode Proof => paused.Proof;

    /// <summary>Null until the node has advanced, and where its decisions contradict each other.</summary>
    public Subproblem? Problem => _problem;

    /// <summary>Decisions on <see cref="Problem"/> that every partition at or above the cutoff obeys.</summary>
    public IReadOnlyList<Decision> Fixings => _fixings;

    public int Depth => origin.Depth;

    /// <summary>No partition below this node exceeds it.</summary>
    public double Bound => Math.Min(origin.Bound, Proof.Bound);

    /// <summary>How far the node's own rows have lowered the bound that it inherited.</summary>
    public double Drop => origin.Bound - Bound;

    public long Work => _setupWork + (_relaxation?.Work ?? 0);

    public long Bytes => _relaxation?.Bytes ?? 0;

    public bool IsCramped => _relaxation is { IsCramped: true };

    public string Size => $"round {_progress.Effort}, {_relaxation?.Size}";

    /// <summary>Set when every pair is decided: the one partition of the root's nodes that is left.</summary>
    public int[]? Decided { get; private set; }

    /// <summary>Whether more rounds would gain too little, so that it is time to branch.</summary>
    public bool HasStalled { get; private set; }

    /// <summary>All that the node needs to go on. One that is under way becomes its own origin.</summary>
    public PausedNode Pause()
    {
        if (_relaxation is null)
        {
            return paused;
        }

        var start = ToOrigin()! with { Bound = origin.Bound, Depth = Depth };
        return new PausedNode(Proof, start, Decisions: [], _fixings, _progress, [.. _estimates]);
    }

    public void Advance(NodeTask task, long work, CancellationToken token)
    {
        var end = Work + work;
        _relaxation ??= Open(task);
        if (_relaxation is null)
        {
            return;
        }

        _relaxation.Cutoff = task.Cutoff;
        do
        {
            var bound = _relaxation.Round(task.Precision, task.Threads, token);
            if (bound < Proof.Bound)
            {
                Keep(_relaxation, bound, task.Cutoff);
            }

            // A round that was cut short says nothing about stalling.
            if (token.IsCancellationRequested)
            {
                return;
            }

            var rounds = _progress.Effort + 1;
            _progress.Record(rounds, Proof.Bound);
            _estimates.Add(_relaxation.Estimate);
            HasStalled = rounds >= tree.Settings.MostRounds
                || Stalls(rounds, task.Cutoff)
                || HasSettled(task.Cutoff)
                || IsRuledByTwins(rounds);
        }
        while (Work < end && Bound >= task.Cutoff && !HasStalled);
    }

    /// <summary>A partition of the root's nodes near the fractional solution, or null if there is none yet.</summary>
    public int[]? RoundSolution() =>
        _progress.Effort > _earlierRounds + 1
            ? Labels.Project(_problem!.NodeOf, Rounding.Round(_relaxation!.Support, tree.Settings.Sparsity, rng))
            : null;

    /// <summary>What further decisions start from; null where no pair was left to decide.</summary>
    public NodeOrigin? ToOrigin() =>
        _relaxation is null ? null : new NodeOrigin(_problem!, _relaxation.ToWarmStart(), Bound, Depth + 1);

    /// <summary>The two children. Both keep the fixings that the best multipliers gave.</summary>
    public (PausedNode Together, PausedNode Apart) Branch(double cutoff)
    {
        var problem = _problem!;
        var orbit = ChooseOrbit();
        var fixings = orbit.IsOnePair ? _fixings : FixingsBeside(orbit);
        if (tree.Settings.FixesCostlyJoins)
        {
            fixings = [.. fixings, .. Branching.CostlyJoins(problem, cutoff)];
            Proof.Excluded = Math.Max(Proof.Excluded, cutoff);
        }

        var start = ToOrigin()!;
        var together = PausedNode.New(start, [.. fixings, orbit.FirstTogether], rng.Fork());
        var apart = PausedNode.New(start, [.. fixings, .. orbit.AllApart], rng.Fork());
        if (tree.Proofs is not null)
        {
            Proof.Fixings = [.. fixings.Select(fixing => fixing.Rename(problem.Representatives))];
            Proof.Orbit = orbit.Rename(problem.Representatives);
            Proof.Split(together.Proof, apart.Proof);
        }

        return (together, apart);
    }

    /// <summary>A fixing for one twin and not for another would end their symmetry, which is worth more.</summary>
    private Decision[] FixingsBeside(Orbit orbit)
    {
        HashSet<int> twins = [.. orbit.Left, .. orbit.Right];
        return Array.FindAll(_fixings, fixing => !twins.Contains(fixing.A) && !twins.Contains(fixing.B));
    }

    private void Keep(Relaxation relaxation, double bound, double cutoff)
    {
        var (fixings, excluded) = Branching.Fixings(relaxation.Variables.All, bound, cutoff);
        if (tree.Proofs is not null)
        {
            Proof.Multipliers = new Multipliers(relaxation.ActiveRows(), relaxation.Grid, _problem!.Representatives);
        }

        // The bound is set last, so that running out of memory cannot leave it without its multipliers.
        _fixings = fixings;
        Proof.Excluded = excluded;
        Proof.Bound = bound;
    }

    /// <summary>Whether the last third of the rounds has closed too little of the gap.</summary>
    private bool Stalls(long rounds, double cutoff)
    {
        var window = Math.Max(LeastRounds, rounds / 3);
        return _progress.GainSince(rounds - window) <= LeastGain(Proof.Bound - cutoff, branchingWorth: 0.4);
    }

    /// <summary>
    /// Whether the solution's value has come to rest well above the cutoff. The bound trails it by many rounds, but
    /// only a leaf needs that to catch up.
    /// </summary>
    private bool HasSettled(double cutoff)
    {
        var window = Math.Max(RoundPlan.Of(_problem!).LeastRounds, _estimates.Count / 3);
        var excess = _estimates[^1] - cutoff;
        if (_estimates.Count <= window || excess < LeastExcess * (Proof.Bound - cutoff))
        {
            return false;
        }

        return Math.Abs(_estimates[^(window + 1)] - _estimates[^1]) <= LeastGain(excess, branchingWorth: 0.7);
    }

    /// <summary>
    /// What rounds must close of a gap to be worth more than a branching, which doubles the work and gains a fraction
    /// of one link's weight. So it comes soon where the gap is of that size, and late where it is much wider: above
    /// all in a large problem, which cannot afford the tree that would close many links.
    /// </summary>
    private double LeastGain(double gap, double branchingWorth)
    {
        var links = gap / _problem!.Unit;
        var share = RoundPlan.Of(_problem).LeastProgress + (branchingWorth / (1 + links));
        var patience = _problem.IsSmall ? 1 : Math.Clamp(links / LeastPatientGap, 1, MostPatience);
        return gap * share / patience;
    }

    /// <summary>
    /// Whether the pair to branch on has so many twins that the relaxation would only spread its x evenly over them,
    /// while one branching decides much. This is asked once, as soon as there is a fractional solution.
    /// </summary>
    private bool IsRuledByTwins(long rounds)
    {
        if (rounds != FirstTellingRound || !tree.Settings.UsesTwins)
        {
            return false;
        }

        var orbit = ChooseOrbit();
        var twins = orbit.Left.Union(orbit.Right).Count();
        return twins >= Math.Max(LeastRulingTwins, _problem!.NodeCount / 3);
    }

    private Orbit ChooseOrbit()
    {
        var (a, b) = Branching.Choose(_problem!, _relaxation!);
        return tree.Settings.UsesTwins ? Orbit.Of(_problem!, a, b) : Orbit.OfOnePair(a, b);
    }

    /// <summary>Null where the decisions leave one partition or none.</summary>
    private Relaxation? Open(NodeTask task)
    {
        _problem = origin.Problem.Restrict(paused.Decisions, out var coarse);
        _setupWork = 20_000 + (4 * origin.Problem.Bytes);
        if (_problem?.OpenPair() is null)
        {
            Decided = _problem?.NodeOf;
            Proof.Bound = _problem?.ValueAlone ?? double.NegativeInfinity;
            return null;
        }

        var labels = new int[_problem.NodeCount];
        for (var node = 0; node < task.Guide.Length; node++)
        {
            labels[_problem.NodeOf[node]] = task.Guide[node];
        }

        labels = new Partition(labels).Membership.ToArray();
        var relaxation = new Relaxation(_problem, labels, task.Memory, rng.Fork(), tree.Settings.Sparsity)
        {
            Cutoff = task.Cutoff,
        };
        relaxation.Expect(origin.Bound);
        foreach (var (round, estimate) in _estimates.Index())
        {
            relaxation.Recall(estimate, _progress.LevelAt(round + 1));
        }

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
