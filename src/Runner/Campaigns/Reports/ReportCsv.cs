using Qmax.Runner.Campaigns.Records;

namespace Qmax.Runner.Campaigns.Reports;

/// <summary>
/// The report's figures at full precision, for other programs. A later release may add columns at the end.
/// </summary>
internal static class ReportCsv
{
    private const double Megabyte = 1 << 20;

    private static readonly (string Name, Func<RunResult, Cell> Cell)[] RunColumns =
    [
        ("instance", run => run.Plan.Spec.Instance),
        ("method", run => run.Method),
        ("seed", run => run.Plan.Spec.Seed),
        ("status", run => run.Record.Status),
        ("value", run => run.Record.Value),
        ("bound", run => run.Record.Bound),
        ("gap", run => run.Record.Gap),
        ("seconds", run => run.Record.Seconds),
        ("stop_reason", run => run.Record.StopReason),
        ("communities", run => run.Record.Communities),
        ("nmi", run => run.Record.Nmi),
        ("ari", run => run.Record.Ari),
        ("overlapping_nmi", run => run.Record.OverlappingNmi),
        ("best_known", run => run.Problem.BestKnown),
        ("best_bound", run => run.Problem.BestBound),
        ("gap_to_best", run => run.GapToBest),
        ("gap_to_bound", run => run.GapToBound),
        ("hit_optimum", run => run.HitsOptimum is { } hit ? Convert.ToInt32(hit) : Cell.Blank),
        ("seconds_to_best", run => run.SecondsToBest),
        ("primal_integral", run => run.PrimalIntegral),
        ("read_seconds", run => run.Record.ReadSeconds),
        ("solve_seconds", run => run.Record.SolveSeconds),
        ("cpu_seconds", run => run.Record.CpuSeconds),
        ("peak_memory_mb", run => run.Record.PeakMemoryBytes / Megabyte),
        ("nodes", run => run.Record.Nodes),
        ("edges", run => run.Record.Edges),
        ("setting", run => run.Plan.Setting),
        ("options", run => string.Join(' ', run.Plan.Spec.Options.Select(option => option.TrimStart('-')))),
        ("cause", run => run.Record.Cause),
        ("instance_hash", run => run.Record.InstanceHash),
        ("version", run => run.Record.Product),
        ("machine", run => run.Record.Machine?.Name),
        ("finished", run => $"{run.Record.Finished.UtcDateTime:s}Z"),
        ("id", run => run.Record.Id),
        ("proven_bound", run => run.Problem.ProvenBound),
        ("bound_source", run => run.Problem.BestBound is null ? null : Source(run.Problem.HasReferenceBound)),
        ("best_known_source", run => run.Problem.BestKnown is null ? null : Source(run.Problem.HasReferenceValue)),
        ("program_seconds", run => run.Record.ProgramSeconds),
        ("suspended_seconds", run => run.Record.SuspendedSeconds),
        ("pieces", run => run.Record.Pieces ?? 1),
        ("time_limit", run => run.TimeLimit),
        ("chosen_resolution", run => run.Record.ChosenResolution),
        ("saved_bits", run => run.Record.SavedBits),
        ("ami", run => run.Record.Ami),
        ("bound_by", run => run.Record.BoundBy),
        ("limited_by", run => run.Record.LimitedBy),
    ];

    private static readonly (string Name, Func<Summary, Cell> Cell)[] MethodColumns =
    [
        ("method", summary => summary.Method),
        ("runs", summary => summary.Runs.Count),
        ("failed", summary => summary.Failed),
        ("proofs", summary => summary.Proofs),
        ("optimum_hits", summary => summary.OptimumHits),
        ("optimum_known", summary => summary.WithKnownOptimum),
        ("best_hits", summary => summary.BestHits),
        ("mean_gap_to_bound", summary => summary.GapToBound),
        ("mean_gap_to_best", summary => summary.GapToBest),
        ("shifted_geomean_seconds", summary => summary.Seconds),
        ("mean_primal_integral", summary => summary.PrimalIntegral),
        ("mean_nmi", summary => summary.Nmi),
        ("sd_nmi", summary => summary.NmiDeviation),
        ("mean_ari", summary => summary.Ari),
        ("mean_overlapping_nmi", summary => summary.OverlappingNmi),
    ];

    private static readonly (string Name, Func<Summary, Cell> Cell)[] BasisColumns =
    [
        ("instances", summary => summary.Instances),
        ("common_instances", summary => summary.Comparison.Common.Count),
        ("gap_to_bound_instances", summary => summary.Comparison.BasisOf(Summary.BoundGap).Count),
        ("gap_to_best_instances", summary => summary.Comparison.BasisOf(Summary.BestGap).Count),
        ("optimum_rate", summary => summary.OptimumRate),
        ("best_rate", summary => summary.BestRate),
    ];

    private static readonly (string Name, Func<Summary, Cell> Cell)[] SettingColumns =
    [
        ("setting", summary => summary.Setting),
        .. MethodColumns,
        ("best_value", summary => summary.Sample(run => run.Record.Value).Max()),
        ("mean_value", summary => summary.Mean(run => run.Record.Value)),
        ("sd_value", summary => Summary.Deviation(summary.Sample(run => run.Record.Value))),
        ("mean_communities", summary => summary.Mean(run => run.Record.Communities)),
        .. BasisColumns,
    ];

    private static readonly (string Name, Func<MethodValues, Cell> Cell)[] ValueColumns =
    [
        ("instance", values => values.Problem.Name),
        ("method", values => values.Method),
        ("runs", values => values.Runs.Count),
        ("failed", values => values.Runs.Count(run => run.Record.HasFailed)),
        ("best_value", values => values.Best),
        ("mean_value", values => values.Mean),
        ("sd_value", values => values.Deviation),
        ("gap_to_bound", values => ProblemResults.Gap(values.Mean, values.Problem.BestBound)),
        ("gap_to_best", values => ProblemResults.Gap(values.Mean, values.Problem.BestKnown)),
    ];

    private static readonly (string Name, Func<MethodPair, Cell> Cell)[] PairColumns =
    [
        ("method", pair => pair.Method),
        ("against", pair => pair.Rival),
        ("instances", pair => pair.Leads.Count),
        ("wins", pair => pair.Wins),
        ("ties", pair => pair.Ties),
        ("losses", pair => pair.Losses),
        ("wilcoxon_p", pair => pair.P),
        ("holm_p", pair => pair.HolmP),
    ];

    private static readonly (string Name, Func<(RunResult Run, RecordedPoint Point), Cell> Cell)[] TraceColumns =
    [
        ("instance", row => row.Run.Plan.Spec.Instance),
        ("method", row => row.Run.Method),
        ("seed", row => row.Run.Plan.Spec.Seed),
        ("seconds", row => row.Point.Seconds),
        ("value", row => row.Point.Value),
        ("bound", row => row.Point.Bound),
        ("stage", row => row.Point.Stage),
        ("id", row => row.Run.Record.Id),
    ];

    public static IEnumerable<ResultTable> All(CampaignReport report)
    {
        (string, Func<Summary, Cell>) rank = ("mean_rank", summary => report.Standings.MeanRank(summary.Method));
        (string, Func<Summary, Cell>)[] last =
        [
            ("time_limit", summary => summary.Runs.Max(run => run.TimeLimit)),
            ("mean_own_gap", summary => summary.OwnGap),
            ("mean_ami", summary => summary.Ami),
            .. report.Targets.SelectMany(TargetColumns),
        ];
        var points = report.Runs.SelectMany(run => run.History, (run, point) => (run, point));
        var values = report.Problems.SelectMany(problem => problem.Methods.Values);
        return
        [
            ResultTable.Of("runs", null, report.Runs, [.. RunColumns, .. report.Targets.Select(TargetColumn)]),
            ResultTable.Of("traces", null, points, TraceColumns),
            ResultTable.Of("summary", null, report.Settings, [.. SettingColumns, .. last]),
            ResultTable.Of("methods", null, report.Methods, [.. MethodColumns, .. BasisColumns, rank, .. last]),
            ResultTable.Of("values", null, values, ValueColumns),
            ResultTable.Of("pairs", null, report.Standings.Pairs, PairColumns),
        ];
    }

    private static (string, Func<RunResult, Cell>) TargetColumn(double gap) =>
        ($"seconds_to_{ReportCells.Target(gap)}", run => run.SecondsToGap(gap));

    private static (string, Func<Summary, Cell>)[] TargetColumns(double gap) =>
    [
        ($"share_within_{ReportCells.Target(gap)}", summary => summary.ShareWithin(gap)),
        ($"median_seconds_to_{ReportCells.Target(gap)}", summary => summary.MedianSecondsToGap(gap)),
    ];

    private static string Source(bool isReference) => isReference ? "reference" : "campaign";
}
