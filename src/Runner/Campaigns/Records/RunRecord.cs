using System.Text.Json.Serialization;
using Qmax.Runner.Jobs;

namespace Qmax.Runner.Campaigns.Records;

/// <summary>
/// The first line of a stored run. Later releases must read it: add optional properties only, or raise the version.
/// </summary>
internal sealed record RunRecord
{
    public const int CurrentVersion = 1;
    public const string Failed = "failed";

    public required int Version { get; init; }

    public required string Id { get; init; }

    public required string Instance { get; init; }

    public required string Method { get; init; }

    public required int Seed { get; init; }

    public required IReadOnlyList<string> Options { get; init; }

    /// <summary>A status of <c>solve</c>, or <see cref="Failed"/>.</summary>
    public required string Status { get; init; }

    public string? Cause { get; init; }

    /// <summary>The end of what a failed outside program wrote to its error output.</summary>
    public string? ErrorOutput { get; init; }

    /// <summary>Set if an outside program failed without reading its network, and would fail on any other.</summary>
    public bool? CouldNotStart { get; init; }

    /// <summary>Null up to release 0.2, whose records <see cref="EarlierReading"/> therefore checks.</summary>
    public string? Objective { get; init; }

    /// <summary>Set if it was chosen from the data. Runs that chose differently solved different problems.</summary>
    public double? ChosenResolution { get; init; }

    /// <summary>Set with <see cref="ChosenResolution"/>.</summary>
    public double? SavedBits { get; init; }

    public string? StopReason { get; init; }

    public string? BoundBy { get; init; }

    public string? LimitedBy { get; init; }

    public double? Value { get; init; }

    public double? Bound { get; init; }

    public double? Gap { get; init; }

    public int? Communities { get; init; }

    public double? Nmi { get; init; }

    public double? Ami { get; init; }

    public double? Ari { get; init; }

    public double? OverlappingNmi { get; init; }

    public int? Nodes { get; init; }

    public long? Edges { get; init; }

    public double? ReadSeconds { get; init; }

    /// <summary>Of all <see cref="Pieces"/> together.</summary>
    public double? SolveSeconds { get; init; }

    /// <summary>Set if the run went on from a checkpoint: the number of processes that have worked on it.</summary>
    public int? Pieces { get; init; }

    /// <summary>Unknown for a run in pieces.</summary>
    public double? CpuSeconds { get; init; }

    /// <summary>From the start of the child process to its end.</summary>
    public double? WallSeconds { get; init; }

    /// <summary>
    /// From the start of an outside program to its end. It may state a shorter <see cref="SolveSeconds"/>.
    /// </summary>
    public double? ProgramSeconds { get; init; }

    /// <summary>How long the run stood still while its clock went on.</summary>
    public double? SuspendedSeconds { get; init; }

    public long? PeakMemoryBytes { get; init; }

    /// <summary>SHA-256 of the network's file.</summary>
    public string? InstanceHash { get; init; }

    public required string Product { get; init; }

    public Machine? Machine { get; init; }

    public string? SlurmTask { get; init; }

    public required DateTimeOffset Finished { get; init; }

    public IReadOnlyList<string>? Notes { get; init; }

    /// <summary>Times count from the end of reading.</summary>
    public IReadOnlyList<RecordedPoint>? Trace { get; init; }

    [JsonIgnore]
    public bool HasFailed => Status == Failed;

    [JsonIgnore]
    public bool IsOptimal => Status == "optimal";

    /// <summary>Release 0.2 had one default for all networks.</summary>
    [JsonIgnore]
    public string ObjectiveSolved => Objective
        ?? Options.Select(StoredOption.Read).FirstOrDefault(option => option.Name == "objective")?.Text
        ?? "newman";

    /// <summary>What the time limit applies to.</summary>
    [JsonIgnore]
    public double? Seconds => ReadSeconds + SolveSeconds;

    /// <summary>All that is known of a run without its result, on this machine.</summary>
    public static RunRecord Of(RunSpec run, string status, string? cause = null) => new()
    {
        Version = CurrentVersion,
        Id = run.Id,
        Instance = run.Instance,
        Method = run.Method,
        Seed = run.Seed,
        Options = run.Options,
        Status = status,
        Cause = cause,
        InstanceHash = run.FileHash,
        Product = Documents.Product.Version,
        Machine = Machine.Current,
        SlurmTask = Environment.GetEnvironmentVariable("SLURM_ARRAY_JOB_ID") is { } job
            ? $"{job}_{Environment.GetEnvironmentVariable("SLURM_ARRAY_TASK_ID")}"
            : null,
        Finished = DateTimeOffset.UtcNow,
    };

    /// <summary>JSON holds no other number.</summary>
    public static double? Finite(double? number) => double.IsFinite(number ?? double.NaN) ? number : null;

    public RunRecord WithAgreement(SolveRequest request, Graph graph, Partition partition, string truthFile)
    {
        var options = new PartitionReader().For(request.Problem.Graph);
        var truth = Grouping.Read(truthFile, graph, options, isTruth: true, new JobContext());
        var agreement = TruthAgreement.Of(Grouping.Of(partition), truth, graph.NodeCount);
        return this with
        {
            Nmi = Finite(agreement.Nmi),
            Ami = Finite(agreement.Ami),
            Ari = Finite(agreement.Ari),
            OverlappingNmi = Finite(agreement.OverlappingNmi),
        };
    }
}

internal sealed record RecordedPoint(double Seconds, double? Value = null, double? Bound = null, string? Stage = null);
