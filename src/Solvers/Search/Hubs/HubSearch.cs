using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Hubs;
using Qmax.Solvers.Search.Contest;

namespace Qmax.Solvers.Search.Hubs;

/// <summary>
/// Groups a part's nodes, tries those of the <see cref="HubPlan"/>s that promise a gain, the cheap ones first, and
/// keeps the best bound. Each iterator yields the work of its steps.
/// </summary>
internal sealed class HubSearch(PartTask task, Rng rng)
{
    /// <summary>A certificate may list every pair of hubs.</summary>
    private const int MostGroups = 4000;
    private const int BytesPerHubPair = 64;

    /// <summary>More hubs than these, all linked, get an eigenvalue bound in the place of a tree.</summary>
    private const int MostSearchedHubs = 500;

    /// <summary>
    /// The shortfall of the ties at which a plan may still prove, and at which it gives a narrow gap.
    /// </summary>
    private const double SlightShortfall = 0.02;
    private const double MostShortfall = 0.15;

    /// <summary>The share of the nodes that may become groups of their own.</summary>
    private const double MostTorn = 0.1;

    /// <summary>
    /// Stars are worth one large tile only if they need at most this share of the ties that cycles do.
    /// </summary>
    private const double MostStarNeed = 0.9;

    /// <summary>The work of the tree under <see cref="HubPlan.Cycles"/>, for each link of the part.</summary>
    private const double CycleWork = 100_000;

    /// <summary>The least eigenvalue that is aimed at. It is raised fourfold after a failed factorisation.</summary>
    private const double LeastMargin = 0.004;

    /// <summary>How often a plan is tried, each time with what the last try has shown.</summary>
    private const int MostTries = 3;

    private Func<byte[]> _proof = () => [];
    private HubFactoring? _factoring;
    private HubTree? _tree;
    private double _margin = LeastMargin;

    /// <summary>What the next step may use.</summary>
    public (long Work, int Threads, CancellationToken Token) Turn { get; set; } = (0, 1, default);

    public double Bound { get; private set; } = double.PositiveInfinity;

    public double Gap => Math.Min(Bound - task.Incumbent.Value, TrivialGap);

    public long Bytes => (_factoring?.Bytes ?? 0) + (_tree?.Bytes ?? 0);

    public bool IsShortOfMemory { get; private set; }

    public string Size => _factoring?.Size ?? _tree?.Size ?? "";

    private double TrivialGap => Weights.Constant + task.Component.Attraction - task.Incumbent.Value;

    private long GroupingWork => 100L * Weights.Links.EntryCount;

    private PairWeights Weights => task.Tree.Root.Weights;

    /// <summary>That of <see cref="Bound"/>.</summary>
    public byte[] Proof() => _proof();

    public void Offer(double bound, Func<byte[]> proof) =>
        (Bound, _proof) = bound < Bound ? (bound, proof) : (Bound, _proof);

    public IEnumerable<long> Run()
    {
        var labels = task.Incumbent.Guide;
        List<int[]> groups = [];
        foreach (var work in Grouping.Split(Weights, labels, groups, rng, Turn.Token))
        {
            yield return work;
            if (groups.Count > MostGroups)
            {
                yield break;
            }
        }

        var part = Group(groups, labels);
        yield return GroupingWork;
        foreach (var work in Fits(part, HubPlan.Cycles) ? Stages(part).SelectMany(stage => stage) : [])
        {
            yield return work;
        }
    }

    /// <summary>Completes the extension for ties that have been fitted, and searches it.</summary>
    public IEnumerable<long> Try(Ties ties)
    {
        var isSpectral = ties.Plan.TreeShare == 0 && ties.Part.GroupCount > MostSearchedHubs;
        var extension = new Extension(ties);
        _factoring = new HubFactoring(extension, () => Turn.Threads);
        foreach (var work in _factoring.Run(isSpectral ? rng : null))
        {
            yield return work;
        }

        var (isDefinite, lacks) = (_factoring.IsDefinite, _factoring.Lacks);
        _factoring = null;
        if (!isDefinite)
        {
            _margin *= 4;
            yield break;
        }

        var tree = _tree = new HubTree(extension, task, !isSpectral, rng);
        Offer(tree.Bound, tree.Proof);
        while (tree.CanAdvance)
        {
            var work = tree.Advance(Turn.Work, Turn.Threads, Turn.Token);
            Offer(tree.Bound, tree.Proof);
            yield return work;
        }

        _tree = null;
        IsShortOfMemory |= tree.IsOutOfMemory;
        ties.Learn(lacks, tree.Strays());
    }

    private IEnumerable<IEnumerable<long>> Stages(GroupedPart part)
    {
        var cycles = new Ties(part, HubPlan.Cycles);
        yield return cycles.Fit(_margin, rng);
        yield return Loosen(cycles);
        yield return Lean(new Ties(part, HubPlan.Leaning));

        // The tree's stars make up for most of a moderate shortfall.
        var isWorthCycles = () => cycles.Shortfall is >= SlightShortfall and < MostShortfall && cycles.Loss / 8 < Gap;
        var isCheaper = CycleWork * Weights.Links.EntryCount / 2 < HubFactoring.Work(part, HubPlan.Stars);
        yield return isCheaper && isWorthCycles() ? Try(cycles) : [];
        if (part.GroupCount is > 1 and <= MostSearchedHubs && Fits(part, HubPlan.Stars))
        {
            var stars = new Ties(part, HubPlan.Stars);
            if (cycles.Shortfall >= SlightShortfall && stars.TotalNeed < MostStarNeed * cycles.TotalNeed)
            {
                yield return stars.Fit(_margin, rng);
                yield return stars.Shortfall < SlightShortfall ? Prove(stars) : [];
            }

            yield return Lean(new Ties(part, HubPlan.Blend(part)));
        }

        yield return !isCheaper && isWorthCycles() ? Try(cycles) : [];
    }

    /// <summary>
    /// Tries cycles where the ties nearly suffice. Nodes that are torn between groups become groups of their own, if
    /// they are few. The tree then routes over their links, and knows their repulsion from each hub.
    /// </summary>
    private IEnumerable<long> Loosen(Ties ties)
    {
        var mostGroups = Math.Min(MostGroups, ties.Part.GroupCount + (MostTorn * ties.Part.Count));
        for (var tries = 0; tries <= MostTries; tries++)
        {
            var (groups, margin) = (ties.WithoutTorn(), _margin);
            foreach (var work in ties.Shortfall < SlightShortfall ? Try(ties) : [])
            {
                yield return work;
            }

            var isSame = groups.Count == ties.Part.GroupCount && margin == _margin;
            if (tries == MostTries || groups.Count > mostGroups || isSame)
            {
                yield break;
            }

            ties = new Ties(Group(groups, task.Incumbent.Guide), HubPlan.Cycles);
            if (!Fits(ties.Part, HubPlan.Cycles))
            {
                yield break;
            }

            foreach (var work in ties.Fit(_margin, rng).Prepend(GroupingWork))
            {
                yield return work;
            }
        }
    }

    private GroupedPart Group(List<int[]> groups, int[] labels) => new(Weights, Shares.Find(Weights)!, groups, labels);

    private bool Fits(GroupedPart part, HubPlan plan)
    {
        var size = HubFactoring.LargestTile(part, plan) + part.GroupCount;
        var bytes = Cholesky.BytesOf(size) + (BytesPerHubPair * (long)Relaxation.PairsAmong(part.GroupCount));
        IsShortOfMemory |= size <= Cholesky.MostRows && bytes > task.Tree.Memory / 2;
        return size <= Cholesky.MostRows && bytes <= task.Tree.Memory / 2;
    }

    /// <summary>Tries fitted ties, and again while a proof is near.</summary>
    private IEnumerable<long> Prove(Ties ties)
    {
        for (var tries = 0; tries < MostTries; tries++)
        {
            var margin = _margin;
            foreach (var work in tries == 0 ? Try(ties) : ties.Fit(_margin, rng).Concat(Try(ties)))
            {
                yield return work;
            }

            if (_margin == margin && Gap > HubTree.NearLinks * task.Tree.Root.Unit)
            {
                yield break;
            }
        }
    }

    /// <summary>
    /// Tries a plan that pays for leaning, and again while better shares for the groups promise a gain.
    /// </summary>
    private IEnumerable<long> Lean(Ties ties)
    {
        for (var tries = 0; tries < MostTries && IsPromising(); tries++)
        {
            foreach (var work in ties.Fit(_margin, rng))
            {
                yield return work;
            }

            foreach (var work in IsPromising() ? Try(ties) : [])
            {
                yield return work;
            }
        }

        bool IsPromising() => ties.Misfit is { } misfit ? misfit > Gap / 20 : ties.Loss < Math.Min(Gap, TrivialGap / 3);
    }
}
