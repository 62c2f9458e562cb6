namespace Qmax.Models.Solving;

/// <summary>What is known of the result.</summary>
public enum SolveStatus
{
    /// <summary>No feasible partition was found, and none was ruled out.</summary>
    Unknown,

    /// <summary>The partition obeys the constraints, but a better one may exist.</summary>
    Feasible,

    /// <summary>The bound proves that no partition is better.</summary>
    Optimal,

    /// <summary>It is proven that no partition obeys the constraints.</summary>
    Infeasible,
}

/// <summary>Why a run ended.</summary>
public enum StopReason
{
    /// <summary>The method came to its own end without a proof.</summary>
    Finished,

    /// <summary>Optimality or infeasibility was proven.</summary>
    Proven,

    /// <summary>The gap that was asked for was reached.</summary>
    Gap,

    /// <summary>The time ran out.</summary>
    TimeLimit,

    /// <summary>Going on would have taken more memory than allowed.</summary>
    MemoryLimit,

    /// <summary>The caller cancelled the run.</summary>
    Interrupted,
}

/// <summary>What a search ran out of.</summary>
public enum Limit
{
    /// <summary>It would have gone on as it did.</summary>
    Time,

    /// <summary>More memory would have given a tighter bound.</summary>
    Memory,
}

/// <summary>The state of a run at one moment.</summary>
/// <param name="Seconds">Time since the solve began.</param>
/// <param name="Value">The best value so far, if any.</param>
/// <param name="Bound">The least upper bound so far, if any.</param>
/// <param name="Stage">The stage that ended here, for methods that have stages.</param>
public readonly record struct TracePoint(double Seconds, double? Value, double? Bound, string? Stage = null)
{
    /// <summary>(bound − value) / max(|value|, 1e-9).</summary>
    public double? Gap => RelativeGap.Of(Value, Bound);

    /// <summary>Set in the reports of a proof that has branched, which come once a second.</summary>
    internal ProofProgress? Proof { get; init; }
}

/// <summary>What a warm start reached on its own.</summary>
/// <param name="Method">The heuristic, or <c>start</c> for the caller's partition.</param>
/// <param name="Value">The value of its partition, which need not obey the constraints.</param>
/// <param name="Seconds">The time it took.</param>
internal readonly record struct WarmStartResult(string Method, double Value, double Seconds);

/// <summary>The outcome of any method.</summary>
public sealed record SolveResult
{
    internal SolveResult()
    {
    }

    /// <summary>The method that ran.</summary>
    public string Method { get; internal init; } = "";

    /// <summary>What is known of the result.</summary>
    public SolveStatus Status { get; internal init; }

    /// <summary>Why the run ended.</summary>
    public StopReason StopReason { get; internal init; }

    /// <summary>The best feasible partition, if any was found.</summary>
    public Partition? Partition { get; internal init; }

    /// <summary>The value of <see cref="Partition"/>, recomputed from it.</summary>
    public double? Value { get; internal init; }

    /// <summary>A value that no feasible partition exceeds; null for a method that gives none.</summary>
    public double? Bound { get; internal init; }

    /// <summary>What gave <see cref="Bound"/>, such as <c>tree</c> or <c>trivial</c>; null without one.</summary>
    public string? BoundBy { get; internal init; }

    /// <summary>Why a gap is left; null after a proof, and where no limit was reached.</summary>
    public Limit? LimitedBy { get; internal init; }

    /// <summary>(bound − value) / max(|value|, 1e-9), or 0 once the partition is proven optimal.</summary>
    public double? Gap => Status == SolveStatus.Optimal ? 0 : RelativeGap.Of(Value, Bound);

    /// <summary>
    /// For an optimal partition, by how much the bound may exceed its value: 0 where the objective has a step.
    /// </summary>
    public double? Tolerance { get; internal init; }

    /// <summary>The wall time of the solve.</summary>
    public double Seconds { get; internal init; }

    /// <summary>Value and bound over time, on a clock that includes the solves that a checkpoint held.</summary>
    public IReadOnlyList<TracePoint> Trace { get; internal init; } = [];

    /// <summary>What each warm start reached.</summary>
    internal IReadOnlyList<WarmStartResult> WarmStarts { get; init; } = [];

    /// <summary>The method or warm start that supplied <see cref="Partition"/>.</summary>
    internal string? FoundBy { get; init; }

    /// <summary>The hierarchy of <c>louvain</c> and <c>leiden</c>, finest level first; else empty.</summary>
    public IReadOnlyList<Partition> Levels { get; internal init; } = [];

    /// <summary>
    /// The proof of <see cref="Bound"/>, if <see cref="SolveOptions.Certify"/> asked for it and there is a partition.
    /// </summary>
    public Certificates.Certificate? Certificate { get; internal init; }

    /// <summary>What is left of a proof that has branched; null for any other run, and once it is finished.</summary>
    internal ProofProgress? Proof { get; init; }

    /// <summary>Whether the solve went on from a <see cref="SolveOptions.Checkpoint"/>.</summary>
    internal bool Resumed => Earlier.Count > 0;

    /// <summary>The time of the solves that this one went on from. It is not part of <see cref="Seconds"/>.</summary>
    internal double EarlierSeconds => Earlier.Seconds;

    /// <summary>Why the checkpoint could not be saved at the stop, or null. It then holds an earlier state.</summary>
    public string? SaveFailure { get; internal init; }

    internal Pieces Earlier { get; init; } = Pieces.None;

    /// <summary>Remarks for the user, such as the conflict that makes a problem infeasible.</summary>
    public IReadOnlyList<string> Notes { get; internal init; } = [];

    /// <summary>
    /// If the problem is infeasible, some of its rules that no partition obeys together, down to single pairs and fixed
    /// nodes; else null.
    /// </summary>
    public IReadOnlyList<string>? Conflict { get; internal init; }

    /// <summary>Whether a partition was found for the <see cref="Conflict"/> less each one of its rules.</summary>
    public bool IsConflictMinimal { get; internal init; }
}
