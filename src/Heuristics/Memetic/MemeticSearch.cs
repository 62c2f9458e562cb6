using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Memetic;

/// <summary>The memetic search in resumable steps, so that a caller can share time between it and a bound.</summary>
internal sealed class MemeticSearch(PairWeights weights, Rng rng)
{
    /// <summary>What a visit to a link or a node costs, roughly.</summary>
    private const int NanosecondsPerVisit = 5;

    /// <summary>On a small graph, a step goes on for this much <see cref="Work"/>.</summary>
    private const long LeastStep = 200_000;

    private readonly MultilevelSearch _search = new(weights, rng);
    private Reduction? _reduction;
    private Evolution? _evolution;
    private Individual? _published;

    /// <summary>The best labels so far: a new array whenever they improve. Copy them before writing.</summary>
    public int[] Best { get; private set; } = Labels.Singletons(weights.NodeCount);

    /// <summary>The effort so far, in about nanoseconds: a clock that gives the same reading in every run.</summary>
    public long Work => NanosecondsPerVisit * _search.Space.Work;

    /// <inheritdoc cref="Evolution.Epochs"/>
    public int Epochs => _evolution?.Epochs ?? 0;

    private Reduction Reduction => _reduction ??= new Reduction(_search);

    private Evolution Evolution => _evolution ??= new Evolution(_search, Reduction.Graph);

    /// <summary>Improves a copy of the labels and crosses it with <see cref="Best"/>, which ends no worse than either, also when cancelled.</summary>
    public void Add(ReadOnlySpan<int> labels, CancellationToken token = default)
    {
        _search.Graph.Check(labels);
        Evolution.Welcome(Reduction.Reduce(labels), token);
        Publish();
    }

    /// <summary>One step, about as costly as a Leiden run, on the calling thread. The first step already gives a good <see cref="Best"/>.</summary>
    public void Step(CancellationToken token)
    {
        for (var end = Work + LeastStep; Work < end && !token.IsCancellationRequested;)
        {
            Evolution.Advance(token);
            Publish();
        }
    }

    private void Publish()
    {
        if (Evolution.Champion != _published)
        {
            _published = Evolution.Champion;
            Best = Reduction.Expand(_published.Labels);
        }
    }
}
