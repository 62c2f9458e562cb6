namespace Qmax.Runner.Jobs;

/// <summary>Says in one line what would close a gap.</summary>
internal static class GapAdvice
{
    /// <summary>A gap that kept this share over the later half of the time has all but stopped falling.</summary>
    private const double StalledShare = 0.97;

    /// <summary>Null where there is no gap, or the user asked for it.</summary>
    public static string? For(SolveResult result, SolveOptions options) => result switch
    {
        { Gap: null } or { LimitedBy: null } => null,
        { LimitedBy: Limit.Memory } =>
            $"memory holds the bound back: raise --memory-limit above {options.MemoryLimitMegabytes} MB, "
            + "if the machine has more",
        { Proof: StageProgress } => $"the bound falls when its stage ends: {MoreTime(result, options)}",
        { Proof.SecondsLeft: not null } => $"only time is lacking: {MoreTime(result, options)}",
        _ => result.Trace.LastOrDefault(point => point.Seconds <= result.Trace[^1].Seconds / 2).Gap switch
        {
            { } half when result.Gap >= StalledShare * half =>
                "the gap has all but stopped falling, so only much more time would close it; --log shows its course",
            { } half =>
                $"the gap fell from {Figures.Gap(half)} in the later half of the time: {MoreTime(result, options)}",
            null => $"the search had hardly begun: {MoreTime(result, options)}",
        },
    };

    private static string MoreTime(SolveResult result, SolveOptions options) => options.Checkpoint is not null
        ? "the same command goes on"
        : $"raise --time-limit{(result.Method == "auto" ? ", and add --checkpoint to go on later" : "")}";
}
