using Qmax.Heuristics;
using Qmax.Solvers.Alternatives;
using Qmax.Solvers.Consensus;
using Qmax.Solvers.DiMod;
using Qmax.Solvers.Formulations;
using Qmax.Solvers.Search;
using Qmax.Solvers.Sweeps;

namespace Qmax.Solvers;

/// <summary>Finds the best partition and proves it, or bounds how far from optimal it can be.</summary>
public static class Solver
{
    internal static IReadOnlyList<Method> All { get; } =
    [
        AutoMethod.Entry,
        OnMip("dimod", "DiMod: minlp, then reduced MIPs over a few nodes at a time", DiModMethods.Iterate),
        OnMip("dimod-mip", "DiMod's full MIP, for small networks", DiModMethods.SolveFullMip),
        OnMip("minlp", "DiMod's first stage, by an alternating heuristic", DiModMethods.SolveMinlp),
        OnMip("clique-mip", "the pair formulation, solved by the back end alone", CliqueMipMethod.Run),
        .. Heuristic.All,
    ];

    /// <summary>The names that <see cref="SolveOptions.Method"/> takes, heuristics included.</summary>
    internal static IReadOnlyList<string> Methods { get; } = [.. All.Select(method => method.Name)];

    internal static MethodRunner Runner { get; } = new(All, Heuristic.All);

    /// <summary>Runs a method. Cancellation returns the best result so far, with a bound that still holds.</summary>
    /// <exception cref="InputException">An option is out of range, or the method cannot take the problem.</exception>
    public static SolveResult Solve(
        Problem problem,
        SolveOptions? options = null,
        IProgress<TracePoint>? progress = null,
        CancellationToken cancellation = default) =>
        Runner.Solve(problem, options ?? new SolveOptions(), progress, cancellation);

    /// <summary>
    /// Finds an optimal partition for every resolution of an interval, with the exact range of each. At the time limit
    /// or on cancellation it returns the best ones found, each with its gap.
    /// </summary>
    /// <param name="problem">The graph, objective and constraints. Its own resolution is ignored.</param>
    /// <param name="from">The least resolution; at least 0.</param>
    /// <param name="to">The greatest resolution; above <paramref name="from"/>.</param>
    /// <param name="options">The limits, the seed, the threads and Certify count, and a start takes part.</param>
    /// <param name="progress">Hears in <see cref="TracePoint.Stage"/> how many ranges are proven.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="InputException">An argument is out of range, or the objective has no resolution.</exception>
    public static SweepResult Sweep(
        Problem problem,
        double from,
        double to,
        SolveOptions? options = null,
        IProgress<TracePoint>? progress = null,
        CancellationToken cancellation = default) =>
        ExactSweep.Run(problem, from, to, WithoutCheckpoint(options), progress, cancellation);

    /// <summary>
    /// Lists the partitions within a share of the optimum, and finds the cores and margins. At the time limit or on
    /// cancellation it returns what was found, and says what of it is proven.
    /// </summary>
    /// <param name="problem">The graph, objective and constraints.</param>
    /// <param name="wanted">By default, the optimal partitions.</param>
    /// <param name="options">The time limit, memory limit, seed, threads and start count.</param>
    /// <param name="progress">Hears of value and bound, and then of the work in <see cref="TracePoint.Stage"/>.</param>
    /// <param name="cancellation">Ends the search.</param>
    /// <exception cref="InputException">An option is out of range.</exception>
    public static AlternativesResult FindAlternatives(
        Problem problem,
        AlternativesOptions? wanted = null,
        SolveOptions? options = null,
        IProgress<TracePoint>? progress = null,
        CancellationToken cancellation = default) =>
        AlternativesSearch.Run(problem, wanted ?? new(), WithoutCheckpoint(options), progress, cancellation);

    /// <summary>Finds the partition that disagrees with the given ones on the fewest pairs of nodes.</summary>
    /// <param name="partitions">At least one, all of the same nodes.</param>
    /// <param name="options">Those of a solve, without a start. The time counts once the pairs are weighed.</param>
    /// <param name="progress">Hears of value and bound.</param>
    /// <param name="cancellation">
    /// Ends the search with its best result. Before the search, it abandons the work.
    /// </param>
    /// <exception cref="InputException">An option is out of range, or the partitions are out of reach.</exception>
    public static ConsensusResult FindConsensus(
        IReadOnlyList<Partition> partitions,
        SolveOptions? options = null,
        IProgress<TracePoint>? progress = null,
        CancellationToken cancellation = default)
    {
        options = options?.Start is null
            ? WithoutCheckpoint(options)
            : throw new InputException("a consensus takes no start");
        options.Validate();
        return new ConsensusProblem(partitions, options, cancellation).Solve(options, progress, cancellation);
    }

    private static Method OnMip(string name, string summary, Action<MipRun> run) =>
        new(name, summary, MipRun.Of(run, AutoMethod.Run)) { HonoursConstraints = true };

    private static SolveOptions WithoutCheckpoint(SolveOptions? options) => options?.Checkpoint is null
        ? options ?? new SolveOptions()
        : throw new InputException("only a solve keeps a checkpoint");
}
