namespace Qmax.Solvers.Search.Tree;

/// <summary>Turns any labels into a good feasible partition, or null, and says how much work that took.</summary>
internal delegate (int[]? Labels, long Work) Polisher(int[] labels, CancellationToken token);

/// <summary>The best known partition of one part.</summary>
/// <param name="weights">The part.</param>
/// <param name="polishers">One for each thread, made on first use.</param>
internal sealed class Incumbent(PairWeights weights, Lazy<Polisher>[] polishers)
{
    private double? _floor;

    /// <summary>Null until a feasible partition is known.</summary>
    public int[]? Labels { get; private set; }

    public double Value { get; private set; } = double.NegativeInfinity;

    /// <summary>Counts the improvements.</summary>
    public int Version { get; private set; }

    /// <summary>A partition for the relaxation to start from.</summary>
    public int[] Guide => Labels ?? Models.Partitions.Labels.Singletons(weights.NodeCount);

    /// <summary>Less than the value of any partition, so that a bound below it proves infeasibility.</summary>
    public double Floor => _floor ??= weights.Constant - weights.Unit() - weights.Links.Values.Sum(Math.Abs) - TrivialBound.NullMagnitude(weights);

    /// <summary>Keeps feasible labels if they are the best so far.</summary>
    public void Offer(int[]? labels)
    {
        if (labels is not null && labels != Labels && weights.RawValue(labels) is var value && (Labels is null || value > Value + (1e-14 * Math.Abs(Value))))
        {
            (Labels, Value) = (labels, value);
            Version++;
        }
    }

    public (int[]? Labels, long Work) Polish(int[] labels, int thread, CancellationToken token) => polishers[thread].Value(labels, token);
}
