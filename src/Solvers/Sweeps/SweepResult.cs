namespace Qmax.Solvers.Sweeps;

/// <summary>The resolutions at which one partition is optimal, or else the best that was found.</summary>
public sealed record SweepRange
{
    internal SweepRange(Partition partition) => Partition = partition;

    /// <summary>The least resolution.</summary>
    public double From { get; internal init; }

    /// <summary>The greatest resolution.</summary>
    public double To { get; internal init; }

    /// <summary>The partition. Others may tie with it throughout the range.</summary>
    public Partition Partition { get; }

    /// <summary>Its value at <see cref="From"/>.</summary>
    public double ValueFrom { get; internal init; }

    /// <summary>Its value at <see cref="To"/>.</summary>
    public double ValueTo { get; internal init; }

    /// <summary>No partition exceeds this at <see cref="From"/>.</summary>
    public double BoundFrom { get; internal init; }

    /// <summary>No partition exceeds this at <see cref="To"/>, nor the line between the two bounds.</summary>
    public double BoundTo { get; internal init; }

    /// <summary>Whether the partition is proven optimal throughout the range.</summary>
    public bool IsProven { get; internal init; }

    /// <summary>
    /// The bits by which the partition shortens the network's description; null on layers or with negative weights.
    /// </summary>
    public double? SavedBits { get; internal init; }

    /// <summary>The greater of the relative gaps at the two ends; 0 once the range is proven.</summary>
    public double Gap => IsProven
        ? 0
        : Math.Max(RelativeGap.Of(ValueFrom, BoundFrom)!.Value, RelativeGap.Of(ValueTo, BoundTo)!.Value);
}

/// <summary>The outcome of a sweep over the resolution.</summary>
public sealed record SweepResult
{
    internal SweepResult()
    {
    }

    /// <summary>They cover the interval in ascending order. Empty if no feasible partition is known.</summary>
    public IReadOnlyList<SweepRange> Ranges { get; internal init; } = [];

    /// <summary><see cref="SolveStatus.Optimal"/> only if every range is proven.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Whether every range is proven, or it is proven that no partition obeys the constraints.</summary>
    public bool IsComplete => Status is SolveStatus.Optimal or SolveStatus.Infeasible;

    /// <summary>Why the sweep ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>
    /// The range that saves most bits. Null if each costs more than one community, or none has a measure.
    /// </summary>
    public SweepRange? Choice => Ranges.Where(range => range.SavedBits >= 0).MaxBy(range => range.SavedBits);

    /// <summary>
    /// The proof of all ranges, if <see cref="SolveOptions.Certify"/> asked for it and there are any.
    /// </summary>
    public Models.Certificates.Certificate? Certificate { get; internal init; }

    /// <summary>The wall time of the sweep.</summary>
    internal double Seconds { get; init; }

    /// <summary>Remarks for the user, such as the conflict that makes a problem infeasible.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>
    /// The ranges, widest first. Width is the ratio of the ends, or their difference if the sweep starts at 0.
    /// </summary>
    internal IReadOnlyList<SweepRange> Plateaus =>
        [.. Ranges.OrderByDescending(range => Ranges[0].From > 0 ? range.To / range.From : range.To - range.From)];

    /// <summary>The ranges whose partition has so many communities.</summary>
    internal IReadOnlyList<SweepRange> WithCommunities(int count) =>
        [.. Ranges.Where(range => range.Partition.CommunityCount == count)];
}
