namespace Qmax.Solvers.Bounds;

/// <summary>How a round of a relaxation searches and steps, and how soon rounds give way to branching.</summary>
internal sealed record RoundPlan
{
    /// <summary>A small problem soon has the rows that it needs, and a branching costs it little.</summary>
    public static RoundPlan Small { get; } = new()
    {
        StepSize = 1.5,
        LightestCost = 0.3,
        Steps = 10,
        LeastViolation = 0.015f,
        LengthPenalty = 5,
        KeptShare = 0.6,
        KickShare = 0,
        LeastProgress = 0.2,
        LeastRounds = 5,
    };

    /// <summary>A large one has many weak repulsions, which must move as readily as its links.</summary>
    public static RoundPlan Large { get; } = new()
    {
        StepSize = 0.5,
        LightestCost = 0.02,
        Steps = 20,
        LeastViolation = 0.003f,
        LengthPenalty = 12,
        KeptShare = 0.6,
        KickShare = 0,
        LeastProgress = 0.05,
        LeastRounds = 10,
    };

    /// <summary>While its gap is wide, it gains most from new rows, and little from sweeping them.</summary>
    public static RoundPlan Early { get; } = Large with { StepSize = 0.7, Steps = 10, KickShare = 0.3 };

    /// <summary>Where the solution stays too good for branching to help, it needs rows that are hard to find.</summary>
    public static RoundPlan Deep { get; } = Large with { KeptShare = 0.85, KickShare = 0.9, Steps = 16 };

    /// <summary>Once the solution is down to the cutoff, only the multipliers have a way to go.</summary>
    public static RoundPlan Closing { get; } = Large with { Steps = 40 };

    /// <summary>Multiplies every τ.</summary>
    public required double StepSize { get; init; }

    /// <summary>A pair lighter than this share of a typical link steps as one that heavy.</summary>
    public required double LightestCost { get; init; }

    /// <summary>The proximal steps in a round, each with one sweep over the rows.</summary>
    public required int Steps { get; init; }

    /// <summary>An inequality that is violated by less does not become a row.</summary>
    public required float LeastViolation { get; init; }

    /// <summary>Long rows slow every sweep, so a new term must gain this many times the violation per term.</summary>
    public required int LengthPenalty { get; init; }

    /// <summary>The share of an active row's terms that a search from it keeps.</summary>
    public required double KeptShare { get; init; }

    /// <summary>The share of those searches that first take in a linked node, even at a loss.</summary>
    public required double KickShare { get; init; }

    /// <summary>The share of a wide gap that the last third of the rounds must close.</summary>
    public required double LeastProgress { get; init; }

    /// <summary>The rounds that the solution takes to recover from a branching.</summary>
    public required int LeastRounds { get; init; }

    /// <summary>The most leaves of a star from the search for long ones.</summary>
    public int MostLeaves { get; init; }

    /// <summary>Whether that search is the only one.</summary>
    public bool HasOnlyStars { get; init; }

    public static RoundPlan Of(Subproblem problem) => problem.IsSmall ? Small : Large;
}
