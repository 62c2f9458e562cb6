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

        var part = new GroupedPart(Weights, Shares.Find(Weights)!, groups, labels);
        yield return 100L * Weights.Links.EntryCount;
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
        ties.Learn(lacks, tree.Strays());
    }

    private IEnumerable<IEnumerable<long>> Stages(GroupedPart part)
    {
        var cycles = new Ties(part, HubPlan.Cycles);
        yield return cycles.Fit(_margin, rng);
        var isNarrow = cycles.Shortfall is >= SlightShortfall and < MostShortfall;
        var isCheaper = CycleWork * Weights.Links.EntryCount / 2 < HubFactoring.Work(part, HubPlan.Stars);
        yield return cycles.Shortfall < SlightShortfall ? Prove(cycles) : [];
        yield return Lean(new Ties(part, HubPlan.Leaning));
        yield return isNarrow && isCheaper ? Prove(cycles) : [];
        if (part.GroupCount is > 1 and <= MostSearchedHubs && Fits(part, HubPlan.Stars))
        {
            // Stars gain nothing where the ties fall short because single nodes are torn between two groups.
            var stars = new Ties(part, HubPlan.Stars);
            if (stars.TotalNeed < 0.9 * cycles.TotalNeed)
            {
                yield return stars.Fit(_margin, rng);
                yield return stars.Shortfall < SlightShortfall ? Prove(stars) : [];
            }

            yield return Lean(new Ties(part, HubPlan.Blend(part)));
        }

        // The tree's stars make up for most of a shortfall.
        yield return isNarrow && !isCheaper && cycles.Loss / 8 < Gap ? Prove(cycles) : [];
    }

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
