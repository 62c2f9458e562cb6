using Qmax.Heuristics.Annealing;
using Qmax.Heuristics.Greedy;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Memetic;

/// <summary>
/// Breeds for sparse problems with very many communities, whose distant places hardly affect each other. It needs no
/// population: it anneals the best partition, more slowly each time, and keeps each place where that has gained.
/// </summary>
/// <param name="weights">The objective.</param>
/// <param name="rng">The source of all choices.</param>
internal sealed class LocalBreeder(PairWeights weights, Rng rng) : IBreeder
{
    private const int FirstSweeps = 32;
    private const int SweepGrowth = 3;
    private const int MostSweeps = 1 << 16;
    private const int SweepsPerStep = 16;
    private const int Passes = 3;

    /// <summary>In typical links. Without a null model, large communities melt together sooner.</summary>
    private const double Heat = 0.3;
    private const double HeatWithoutNullModel = 0.17;

    private const int AgglomerationWorkPerLink = 200;

    private readonly MultilevelSearch _search = new(weights, rng);
    private int _sweeps;
    private long _otherWork;

    public CancellationToken Token { private get; set; }

    public long Work => _otherWork + (WorkUnits.PerVisit * _search.Space.Work);

    public bool InheritsValue => false;

    private Level Graph => _search.Graph;

    public (int Size, int Survivors) BeginEpoch(int epoch, Member champion)
    {
        _sweeps = epoch == 0 ? FirstSweeps : Math.Min(SweepGrowth * _sweeps, MostSweeps);
        return (0, 0);
    }

    public bool AreAlike(Member first, Member second) => false;

    public IEnumerable<Member?> Breed(int side, Member champion) => Reheat(champion);

    public void Follow(int side)
    {
    }

    public IEnumerable<Member?> Cross(Member receiver, Member donor) =>
        receiver == donor ? [] : [BestOfBoth(receiver.Labels, donor.Labels)];

    public IEnumerable<Member?> Reheat(Member member)
    {
        if (_sweeps == FirstSweeps && weights.Rank == 0)
        {
            // Merging by the heaviest link first makes far fewer large mistakes than Leiden's first moves do.
            _otherWork += AgglomerationWorkPerLink * Graph.Extent;
            yield return member = Finish(new Agglomeration(WithinComponents(), rng).Run(Token), member);
        }

        int[] labels = [.. member.Labels];
        var annealer = new LevelAnnealer(_search.Space, _search.Communities);
        var heat = (weights.Rank == 0 ? HeatWithoutNullModel : Heat) * _search.Space.Unit;
        foreach (var temperatures in Cooling.InSteps(heat, heat, _sweeps).Chunk(SweepsPerStep))
        {
            annealer.Run(Graph, labels, temperatures, Token);
            yield return null;
        }

        yield return Finish(labels, member);
    }

    /// <summary>Most repelling links lie between sets that do not attract each other, and only take time.</summary>
    private PairWeights WithinComponents()
    {
        var sets = new DisjointSets(weights.NodeCount);
        foreach (var (a, b, _) in weights.AttractingPairs())
        {
            sets.Union(a, b);
        }

        return weights with { Links = weights.Links.Within(sets.ToLabels(out _)) };
    }

    private Member Finish(int[] labels, Member earlier)
    {
        _search.Connect(Graph, labels);
        _search.Converge(Graph, labels, Passes, Token);
        return BestOfBoth(labels, earlier.Labels);
    }

    private Member BestOfBoth(int[] first, int[] second)
    {
        var labels = Crossover.BestOfBoth(weights, first, second);
        _otherWork += 2 * WorkUnits.PerVisit * Graph.Extent;
        _search.Space.Compact(labels, Graph.Size, Graph.Size);
        return new Member(labels, _search.Communities.Value(Graph, labels));
    }
}
