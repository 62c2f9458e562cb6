using Qmax.Heuristics.Leiden;

namespace Qmax.Heuristics.Memetic;

/// <summary>The memetic search in resumable steps, so that a caller can share time between it and a bound.</summary>
internal sealed class MemeticSearch(PairWeights weights, Rng rng)
{
    private readonly LeidenSearch _leiden = new(weights, rng);
    private double _bestValue = double.NegativeInfinity;

    /// <summary>The best labels so far. Copy them before writing.</summary>
    public int[] Best { get; private set; } = Labels.Singletons(weights.NodeCount);

    /// <summary>Roughly the links visited so far: a clock that gives the same reading in every run.</summary>
    public long Work => _leiden.Work;

    /// <summary>Improves a copy of the labels and takes it into the population.</summary>
    public void Add(ReadOnlySpan<int> labels, CancellationToken token)
    {
        var improved = labels.ToArray();
        _leiden.Improve(improved, token);
        var value = weights.RawValue(improved);
        if (value > _bestValue)
        {
            (Best, _bestValue) = (improved, value);
        }
    }

    /// <summary>One step, about as costly as a Leiden run, on the calling thread. The first step already gives a good <see cref="Best"/>.</summary>
    public void Step(CancellationToken token) => Add(Labels.Singletons(weights.NodeCount), token);
}
