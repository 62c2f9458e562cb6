using Qmax.Heuristics.Leiden;
using Qmax.Heuristics.Louvain;
using Qmax.Heuristics.Memetic;

namespace Qmax.Heuristics;

/// <summary>Finds good partitions without a bound, and without native code.</summary>
public static class Heuristic
{
    internal static IReadOnlyList<Method> All { get; } =
    [
        new("memetic", "anytime search for record values", MemeticMethod.Run),
        new("leiden", "fast, with connected communities", LeidenMethod.Run),
        new("louvain", "fast, with a hierarchy of levels", LouvainMethod.Run),
    ];

    /// <summary>The names that <see cref="SolveOptions.Method"/> takes here.</summary>
    public static IReadOnlyList<string> Methods { get; } = [.. All.Select(method => method.Name)];

    /// <summary>Runs a heuristic. Cancellation returns the best result so far.</summary>
    /// <exception cref="InputException">An option is out of range, or the method cannot take the problem.</exception>
    public static SolveResult Solve(Problem problem, SolveOptions? options = null, IProgress<TracePoint>? progress = null, CancellationToken cancellation = default) =>
        new MethodRunner(All, All).Solve(problem, options ?? new SolveOptions(), progress, cancellation);
}
