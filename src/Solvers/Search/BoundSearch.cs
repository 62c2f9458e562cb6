using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search;

/// <summary>The side of <c>auto</c> that lowers the bound: it divides the problem into parts, and adds up.</summary>
internal sealed class BoundSearch
{
    private const long LeastPartMemory = 16 << 20;

    /// <summary>The work of choosing a part.</summary>
    private const long SwitchWork = 1000;

    private readonly SearchContext _context;
    private readonly IReadOnlyList<BoundKind> _kinds;
    private readonly List<Part> _parts = [];
    private readonly PriorityQueue<Part, double> _waiting = new();
    private readonly double _noise;
    private int[]? _adopted;

    /// <param name="context">The run.</param>
    /// <param name="start">What the presolve or an earlier search has left.</param>
    /// <param name="settings">How the trees are searched.</param>
    /// <param name="memory">The bytes that all parts together may take.</param>
    /// <param name="rng">Seeds the parts.</param>
    /// <param name="proofs">Keeps the proof; null if none is wanted.</param>
    /// <param name="kinds">The bounds beside the trees; null for all.</param>
    /// <param name="token">Cancels the setting up. Give none for an earlier search, or its bound would be lost.</param>
    public BoundSearch(
        SearchContext context,
        BoundState start,
        TreeSettings settings,
        long memory,
        Rng rng,
        ProofStore? proofs,
        IReadOnlyList<BoundKind>? kinds = null,
        CancellationToken token = default)
    {
        _context = context;
        _kinds = kinds ?? BoundKinds.All;
        _noise = RoundingError.InWeights(context.Weights);
        Proofs = proofs;
        Presolved = start.Presolved;
        settings = settings with { UsesTwins = settings.UsesTwins && Twins.CanBeTold(context.Weights, context.Step) };
        var totalWeight = start.Parts.Sum(part => part.Component.Weight);
        foreach (var part in start.Parts)
        {
            token.ThrowIfCancellationRequested();
            _parts.Add(MakePart(part, part.Component.Weight / totalWeight, settings, memory, rng.Fork()));
        }

        if (context.Best is not null)
        {
            HandToParts(context.Best);
        }

        if (Parts.Any(part => part.Incumbent.Labels is not null))
        {
            Publish();
        }

        if (context.Options.Certify && Parts.SelectMany(part => part.Uncertified).FirstOrDefault() is { } unused)
        {
            context.Note(
                $"the checkpoint's {unused.Name} bound cannot be certified, so it counts only without --certificate");
        }

        // Merged weights are added up in another order now, so the same bound may come out an ulp higher.
        var bound = SumOfParts();
        Progress.Resume(start.Progress, bound - _noise - (RoundingError.Relative * Math.Abs(bound)));
        Refresh();
    }

    /// <summary>Null if no proof is kept.</summary>
    public ProofStore? Proofs { get; }

    /// <summary>The merged nodes; null under constraints.</summary>
    public Reduction? Presolved { get; }

    public IReadOnlyList<Part> Parts => _parts;

    /// <summary>The raw bound over the work spent.</summary>
    public LevelHistory Progress { get; } = new();

    /// <summary>The lowest bound so far, in the objective's units.</summary>
    public double Bound => _context.Weights.Scale * Progress.Level;

    /// <summary>An estimate of the memory in use.</summary>
    public long Bytes => Parts.Sum(part => part.Bytes);

    /// <summary>The part with the widest gap, or the largest once all are proven; null if presolve left none.</summary>
    public Part? Widest => Parts.MaxBy(part => part.IsComplete ? -1 / part.Component.Weight : part.Gap);

    /// <summary>The part that advanced last.</summary>
    public Part? Latest { get; private set; }

    public bool CanAdvance => _waiting.Count > 0;

    public bool HasLoans => Parts.Any(part => part.Tree?.Loans.Count > 0);

    public bool IsComplete => Parts.All(part => part.IsComplete);

    /// <summary>The nodes of all trees that are not complete.</summary>
    public NodeCounts CountNodes() => Parts
        .Where(part => !part.IsComplete)
        .Aggregate(default(NodeCounts), (sum, part) => sum + (part.Tree?.CountNodes() ?? default));

    /// <summary>It is good until the search next advances.</summary>
    public BoundState ToState() => new(Presolved, Progress, [.. Parts.Select(part => part.ToState())]);

    /// <summary>Reports the bound after the parts' trees were changed from outside.</summary>
    public void Refresh()
    {
        _waiting.Clear();
        foreach (var part in Parts)
        {
            part.Refresh();
            if (part.CanAdvance)
            {
                _waiting.Enqueue(part, double.NegativeInfinity);
            }
        }

        Report();
    }

    /// <summary>Hands a feasible partition to the parts, and offers what the best of each make up.</summary>
    public void Exchange(int[] labels)
    {
        HandToParts(labels);
        Publish();
    }

    /// <summary>Offers the partition that the parts' incumbents make up.</summary>
    public void Publish()
    {
        var labels = Labels.Singletons(Presolved?.Weights.NodeCount ?? _context.Weights.NodeCount);
        foreach (var part in Parts)
        {
            var local = part.Incumbent.Guide;
            for (var node = 0; node < local.Length; node++)
            {
                labels[part.Nodes[node]] = part.Nodes[local[node]];
            }
        }

        if (_context.Offer(Presolved?.Expand(labels) ?? labels))
        {
            _adopted = _context.Best;
        }
    }

    /// <summary>Works on the most urgent parts, and reports the bound and any better partition.</summary>
    public void Advance(long work)
    {
        Adopt();
        var improved = false;
        var left = work;
        while (left > 0 && !_context.ShouldStop && _waiting.TryDequeue(out var part, out _))
        {
            var workBefore = part.Work;
            var labelsBefore = part.Incumbent.Labels;
            Latest = part;
            part.Advance(left, _context.Options.Threads, _context.Token);
            left -= part.Work - workBefore + SwitchWork;
            improved |= part.Incumbent.Labels != labelsBefore;
            if (part.CanAdvance)
            {
                _waiting.Enqueue(part, -part.Urgency);
            }
        }

        if (improved)
        {
            Publish();
        }

        Report();
    }

    /// <summary>The part gets its share of the memory, and of the gap that a proof may leave.</summary>
    private Part MakePart(PartState start, double share, TreeSettings settings, long memory, Rng rng)
    {
        var root = MakeRoot(start.Component.Nodes);
        var tolerance = new ProofTolerance(root.Weights, _context.Optimality, BestValueOrZero, share);
        var incumbent = new Incumbent(root.Weights, tolerance, Polishers.For(_context, root.Weights, rng));
        var ownMemory = Math.Max(LeastPartMemory, (long)(share * memory));
        var task = new TreeTask(root, incumbent, tolerance, settings, ownMemory) { Proofs = Proofs };
        var links = Decision.Of(_context.Problem.Constraints);
        var part = new PartTask(task, incumbent, start.Component, _context.Problem, links);
        return new Part(start, part, _kinds, _context.Options.Certify, rng);

        double BestValueOrZero() => _context.Best is null ? 0 : _context.BestValue;
    }

    private Subproblem MakeRoot(int[] nodes) => Presolved is null
        ? WholeProblem.BeforeDecisions(_context.Weights, _context.Problem.Constraints)
        : new(Presolved.Weights.Induce(nodes), Labels.Project(nodes, Presolved.Representatives), CommunityLimits.None);

    /// <summary>Hands the run's best partition to the parts.</summary>
    private void Adopt()
    {
        if (_context.Best is not { } best || best == _adopted)
        {
            return;
        }

        _adopted = best;

        // The best of each part may add up to more than any whole partition so far.
        if (HandToParts(best) || Parts.Count == 0)
        {
            Publish();
        }
    }

    /// <summary>Returns whether any part gained.</summary>
    private bool HandToParts(int[] whole)
    {
        var improved = false;
        foreach (var part in Parts)
        {
            var labels = new Partition(Labels.Project(part.Representatives, whole));
            var before = part.Incumbent.Labels;
            part.Incumbent.Offer(labels.Membership.ToArray());
            improved |= part.Incumbent.Labels != before;
        }

        return improved;
    }

    private void Report()
    {
        Progress.Record(Parts.Sum(part => part.Work), SumOfParts());
        if (_context.Best is null && Presolved is null && IsComplete)
        {
            // A search that was cut off by a partition of its own has not ruled out all others.
            _context.DeclareInfeasible(Parts[0].Incumbent.Labels is null
                ? Conflicts.Proven(_context.Problem.Constraints)
                : throw new InvalidOperationException("the search rests on a partition that breaks the constraints"));
        }
        else
        {
            _context.OfferBound(Bound, Widest?.BoundBy ?? "presolve");
        }
    }

    private double SumOfParts()
    {
        var constant = Presolved?.Weights.Constant ?? 0;
        var sum = default(CompensatedSum);
        foreach (var part in Parts)
        {
            if (!double.IsFinite(part.Bound))
            {
                return part.Bound;
            }

            sum.Add(part.Bound);
        }

        var margin = _noise + (RoundingError.Relative * (Math.Abs(constant) + Math.Abs(sum.Total)));
        return constant + sum.Total + margin;
    }
}
