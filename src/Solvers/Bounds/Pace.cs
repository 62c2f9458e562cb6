namespace Qmax.Solvers.Bounds;

/// <summary>How boldly a relaxation steps, and how soon it gives way to branching.</summary>
/// <param name="StepSize">Multiplies every τ.</param>
/// <param name="LightestCost">A pair lighter than this share of a typical link steps as one that heavy.</param>
/// <param name="Steps">The proximal steps in a round.</param>
/// <param name="SweepsPerStep">The sweeps over all rows in a step.</param>
/// <param name="LengthPenalty">A cut's new term must gain this many times its violation per term.</param>
/// <param name="LeastProgress">The share of a wide gap that the last third of the rounds must close.</param>
/// <param name="LeastRounds">The rounds that the solution takes to recover from a branching.</param>
internal sealed record Pace(
    double StepSize,
    double LightestCost,
    int Steps,
    int SweepsPerStep,
    int LengthPenalty,
    double LeastProgress,
    int LeastRounds)
{
    private const int MostSmallNodes = 200;

    /// <summary>A small problem soon has the rows that it needs, and a branching costs it little.</summary>
    private static readonly Pace Small = new(
        StepSize: 1.5,
        LightestCost: 0.3,
        Steps: 4,
        SweepsPerStep: 3,
        LengthPenalty: 5,
        LeastProgress: 0.2,
        LeastRounds: 5);

    /// <summary>A large one has many weak repulsions, which must move as readily as its links.</summary>
    private static readonly Pace Large = new(
        StepSize: 0.5,
        LightestCost: 0.02,
        Steps: 10,
        SweepsPerStep: 2,
        LengthPenalty: 12,
        LeastProgress: 0.05,
        LeastRounds: 10);

    /// <summary>While its gap is wide, it gains most from many short rows, and little from sweeping them.</summary>
    private static readonly Pace Early = Large with { StepSize = 1.5, Steps = 5, LengthPenalty = 100 };

    public static bool IsSmall(Subproblem problem) => problem.NodeOf.Length <= MostSmallNodes;

    public static Pace Of(Subproblem problem, bool isGapWide = false) =>
        IsSmall(problem) ? Small : isGapWide ? Early : Large;
}
