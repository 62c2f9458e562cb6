using Qmax.Heuristics.Annealing;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// The search for small communities under tight limits. It walks at a mild price over a region of some communities, or
/// over all if they are few, and divides the region anew from the <see cref="CommunityPool"/> that the walks fill.
/// </summary>
internal sealed class PoolSearch(Blocks blocks, Rng rng)
{
    /// <summary>Larger communities come in too many shapes for those of different walks to fit together.</summary>
    private const int MostBlocksPerCommunity = 40;

    private const int SweepsPerWalk = 400;

    /// <summary>
    /// A step that gains nothing gives the next one more walks, and after the most come the fewest again.
    /// </summary>
    private const double FewestWalks = 4;
    private const double MostWalks = 250;
    private const double WalkGrowth = 1.5;

    /// <summary>The regions that are drawn in search of one whose weight can be shared out.</summary>
    private const int RegionTries = 50;

    private readonly ConstrainedSearch _whole = new(blocks, rng);
    private double _walks = FewestWalks;
    private long _regionWork;

    /// <summary>The partition that is being mended, while no feasible one is known.</summary>
    private int[]? _draft;

    /// <summary>In <see cref="WorkUnits"/>.</summary>
    public long Work => _whole.Work + _regionWork;

    public static bool Suits(Blocks blocks)
    {
        var fewest = blocks.Capacities.Max(limits => limits.Loads!.Sum() / limits.Most);
        return blocks is not { Weight: null, Adjacency: null }
            && blocks.Count <= MostBlocksPerCommunity * Math.Max(fewest, blocks.MinCommunities);
    }

    /// <summary>Feasible labels that are better than the best ones, if any are given; else null.</summary>
    public int[]? Step(int[]? best, CancellationToken token)
    {
        var labels = best ?? (_draft ??= Draft(token));
        var region = blocks.Count <= CommunityPool.MostBlocks ? Labels.Singletons(blocks.Count) : DrawRegion(labels);
        var own = new Partition([.. region.Select(block => labels[block])]).Membership.ToArray();
        var divided = region is [] ? null : Divide(Part(region, labels), own, best is not null, token);
        if (divided is null)
        {
            // The regions of a large problem share the growth, since each is visited less often.
            _walks *= Math.Pow(WalkGrowth, Math.Min(1.0, (double)CommunityPool.MostBlocks / blocks.Count));
            (_walks, _draft) = _walks > MostWalks ? (FewestWalks, null) : (_walks, region is [] ? null : _draft);
            return null;
        }

        int[] mixed = [.. labels];
        for (var at = 0; at < region.Length; at++)
        {
            mixed[region[at]] = ~divided[at];
        }

        _draft = new Partition(mixed).Membership.ToArray();
        return _whole.Place(_draft).IsFeasible ? [.. _draft] : null;
    }

    private int[] Draft(CancellationToken token)
    {
        var placement = _whole.Start(RandomLabels(blocks.Count, blocks.MaxCommunities));
        Walk(placement, _whole.Unit, null, token);
        _whole.Approach(placement.Level, placement.Labels, token);
        return placement.Labels;
    }

    private int[] RandomLabels(int size, int count) => Array.ConvertAll(new int[size], _ => rng.Next(count));

    /// <summary>
    /// The ascending blocks of some neighbouring communities, among them one that breaks a rule if any does. Empty if
    /// no such region was found whose weight is within the limits of as many communities.
    /// </summary>
    private int[] DrawRegion(int[] labels)
    {
        var placement = _whole.Place(labels);
        var members = Labels.Groups(labels, labels.Max() + 1);
        int[] faulty = [.. Enumerable.Range(0, blocks.Count).Where(placement.IsAtFault)];
        var (links, capacities) = (blocks.Adjacency ?? blocks.Weights.Links, blocks.Capacities);
        for (var tries = 0; tries < RegionTries; tries++)
        {
            List<int> region = [];
            HashSet<int> taken = [];
            var room = CommunityPool.MostBlocks - rng.Next(CommunityPool.MostBlocks / 2);
            var next = faulty is [] ? rng.Next(blocks.Count) : faulty[rng.Next(faulty.Length)];
            for (var steps = 0; steps < 20 * room; steps++)
            {
                if (region.Count + members[labels[next]].Length <= room && taken.Add(labels[next]))
                {
                    region.AddRange(members[labels[next]]);
                }

                var neighbors = region is [] ? [] : links.ColumnsOf(region[rng.Next(region.Count)]);
                next = neighbors.IsEmpty ? rng.Next(blocks.Count) : neighbors[rng.Next(neighbors.Length)];
            }

            _regionWork += 400L * room;
            if (taken.Count > 1 && Array.TrueForAll(capacities, limits => region.Sum(limits.LoadOf) is var sum
                && sum >= taken.Count * limits.Least && sum <= taken.Count * limits.Most))
            {
                return [.. region.Order()];
            }
        }

        return [];
    }

    /// <summary>The problem of a region, in which the communities outside it stay as they are.</summary>
    private Blocks Part(int[] region, int[] labels)
    {
        var outside = labels.Distinct().Count() - region.Select(block => labels[block]).Distinct().Count();
        return blocks.Induce(region) with
        {
            MinCommunities = Math.Clamp(blocks.MinCommunities - outside, 1, region.Length),
            MaxCommunities = Math.Clamp(blocks.MaxCommunities - outside, 1, region.Length),
        };
    }

    /// <summary>The first walk starts from the region's own labels, and the others from random ones.</summary>
    private int[]? Divide(Blocks part, int[] own, bool mustGain, CancellationToken token)
    {
        var search = new ConstrainedSearch(part, rng);
        var pool = new CommunityPool(part, search.Unit);
        var count = Math.Min(Math.Max(own.Max() + 1, part.MinCommunities), part.MaxCommunities);
        for (var walk = 0; walk < _walks && !token.IsCancellationRequested; walk++)
        {
            Walk(search.Start(walk == 0 ? own : RandomLabels(part.Count, count)), search.Unit, pool, token);
        }

        var bar = mustGain ? part.Weights.RawValue(own) + (1e-9 * search.Unit) : double.NegativeInfinity;
        var divided = token.IsCancellationRequested ? null : pool.Cover(bar, search.Work / 2);
        _regionWork += search.Work + pool.Work;
        return divided;
    }

    /// <summary>
    /// The heat and the price are drawn anew for each walk, since the best ones differ from map to map.
    /// </summary>
    private void Walk(Placement placement, double unit, CommunityPool? pool, CancellationToken token)
    {
        var heat = 0.8 * unit * Math.Pow(2, rng.NextDouble());
        var price = heat * Math.Pow(4, rng.NextDouble());
        var labels = placement.Labels;
        var sets = new UInt128[labels.Length];
        for (var block = 0; block < labels.Length && pool is not null; block++)
        {
            sets[labels[block]] |= UInt128.One << block;
        }

        Array.ForEach([.. labels.Distinct()], Keep);
        for (var sweep = 0; sweep < SweepsPerWalk && !token.IsCancellationRequested; sweep++)
        {
            for (var block = 0; block < labels.Length; block++)
            {
                var bar = -heat * Noise.Exponential[Noise.Place(rng.NextBits())];
                if (placement.BestMove(block, price, bar: bar) is var (target, score) && score > bar)
                {
                    var source = labels[block];
                    placement.Move(block, target);
                    sets[source] ^= UInt128.One << block;
                    sets[target] ^= UInt128.One << block;
                    Keep(source);
                    Keep(target);
                }
            }
        }

        void Keep(int community)
        {
            if (placement.SizeOf(community) > 0 && !placement.IsMisfit(community))
            {
                pool?.Add(sets[community]);
            }
        }
    }
}
