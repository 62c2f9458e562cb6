namespace Qmax.Models.Certificates;

/// <summary>What a certificate proves. Its figures were computed exactly, and rounded only to be shown.</summary>
public sealed record Verification
{
    internal Verification()
    {
    }

    /// <summary>Whether every step and claim holds.</summary>
    public bool IsValid => Failure is null;

    /// <summary>Why the certificate was rejected; then nothing else is set.</summary>
    public string? Failure { get; internal init; }

    /// <summary>The value of <see cref="Partition"/>.</summary>
    public double? Value { get; internal init; }

    /// <summary>A value that no partition within <see cref="Constraints"/> exceeds.</summary>
    public double? Bound { get; internal init; }

    /// <summary>Whether the bound exceeds the value by no more than <see cref="Tolerance"/>.</summary>
    public bool IsOptimal { get; internal init; }

    /// <summary>Whether value and bound are equal as fractions.</summary>
    public bool IsExact { get; internal init; }

    /// <summary>The gap that an optimal partition may leave, in the objective's units: 0 where it has a step.</summary>
    public double? Tolerance { get; internal init; }

    /// <summary>
    /// Whether the proof is not about the given graph, but about the one in which its file's rows of weight 0 are
    /// edges too. Release 0.1.0 read that network under <see cref="Formats.ReadOptions.Unweighted"/>.
    /// </summary>
    public bool CountsZeroRowsAsEdges { get; internal init; }

    /// <summary>The name of the objective that the proof is about.</summary>
    public string? Objective { get; internal init; }

    /// <summary>The objective's resolution.</summary>
    public double? Resolution { get; internal init; }

    /// <summary>Under <c>pairs</c>, the weight of each pair that is not listed.</summary>
    public double Missing { get; internal init; }

    /// <summary>The constraints under which the bound holds.</summary>
    public PartitionConstraints? Constraints { get; internal init; }

    /// <summary>The certificate's partition.</summary>
    public Partition? Partition { get; internal init; }

    /// <summary>
    /// The ranges of a sweep, which take the place of the resolution, the partition, its value and the bound; else
    /// empty. A sweep is optimal if all of them are proven.
    /// </summary>
    public IReadOnlyList<VerifiedRange> Ranges { get; internal init; } = [];

    /// <summary>
    /// (bound − value) / max(|value|, 1e-9), or 0 if the partition is optimal. A sweep has its widest.
    /// </summary>
    public double? Gap => IsOptimal ? 0 : Ranges.Max(range => (double?)range.Gap) ?? RelativeGap.Of(Value, Bound);

    /// <summary>The interval of a sweep.</summary>
    internal (double From, double To)? Resolutions => Ranges.Count == 0 ? null : (Ranges[0].From, Ranges[^1].To);

    internal Rational ExactBound { get; init; }

    /// <summary>The graph that the proof is about.</summary>
    internal Graph? Graph { get; init; }

    /// <summary>Whether the certificate is valid and has exactly these rules, in whatever order.</summary>
    public bool HasRules(PartitionConstraints rules)
    {
        ArgumentNullException.ThrowIfNull(rules);
        return Constraints?.IsSameAs(rules) ?? false;
    }
}
