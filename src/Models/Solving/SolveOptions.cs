namespace Qmax.Models.Solving;

/// <summary>The solver behind the mixed-integer methods.</summary>
public enum Backend
{
    /// <summary>SCIP.</summary>
    Scip,

    /// <summary>CP-SAT.</summary>
    CpSat,
}

/// <summary>How to solve a problem. A method ignores the options of other methods.</summary>
public sealed record SolveOptions
{
    /// <summary>A method's name. Null means the best at hand: <c>auto</c>, or <c>memetic</c> among the heuristics alone.</summary>
    public string? Method { get; init; }

    /// <summary>Wall time for the run; at least 0. <see cref="TimeSpan.MaxValue"/> means no limit.</summary>
    public TimeSpan TimeLimit { get; init; } = TimeSpan.FromSeconds(60);

    /// <summary>Stop once the relative gap is at most this; at least 0.</summary>
    public double Gap { get; init; }

    /// <summary>The memory that bounds and models may take, in megabytes; at least 64.</summary>
    public int MemoryLimitMegabytes { get; init; } = 2048;

    /// <summary>With the same seed and thread count, a run that no clock cuts short gives the same partition.</summary>
    public int Seed { get; init; } = 1;

    /// <summary>The number of threads; from 1 to 1024.</summary>
    public int Threads { get; init; } = Math.Min(Environment.ProcessorCount, 8);

    /// <summary>Heuristics that run first and seed the search.</summary>
    public IReadOnlyList<string> WarmStarts { get; init; } = [];

    /// <summary>A partition that seeds the search.</summary>
    public Partition? Start { get; init; }

    /// <summary>Independent starts of a heuristic; at least 1. Null leaves it to the method.</summary>
    public int? Restarts { get; init; }

    /// <summary>Iterations of a heuristic within one start; at least 1. Null leaves it to the method.</summary>
    public int? Iterations { get; init; }

    /// <summary>The number of communities for <c>em</c> and <c>bigclam</c>; at least 1. Null chooses it from the data.</summary>
    public int? Communities { get; init; }

    /// <summary>The solver for <c>dimod</c>, <c>dimod-mip</c> and <c>clique-mip</c>.</summary>
    public Backend Backend { get; init; }

    /// <summary>The number of modules in DiMod's models; at least 1. Null chooses it from the data.</summary>
    public int? Modules { get; init; }

    /// <summary>DiMod's N_MINLP: starts of the first stage; at least 1.</summary>
    public int MinlpStarts { get; init; } = 10;

    /// <summary>DiMod's N_MIP: iterations of the second stage; at least 0.</summary>
    public int MipIterations { get; init; } = 100;

    /// <summary>DiMod's N_relaxed: nodes released in one reduced model; at least 1.</summary>
    public int RelaxedNodes { get; init; } = 60;

    /// <summary>Whether <c>auto</c> takes only steps that it can certify, and returns the certificate.</summary>
    public bool Certify { get; init; }

    internal void Validate()
    {
        Require(TimeLimit >= TimeSpan.Zero, "time-limit must be at least 0");
        Require(Gap >= 0, "gap must be at least 0");
        Require(MemoryLimitMegabytes >= 64, "memory-limit must be at least 64 (megabytes)");
        Require(Threads is >= 1 and <= 1024, "threads must be from 1 to 1024");
        Require(!(Restarts < 1), "restarts must be at least 1");
        Require(!(Iterations < 1), "iterations must be at least 1");
        Require(!(Communities < 1), "communities must be at least 1");
        Require(!(Modules < 1), "modules must be at least 1");
        Require(MinlpStarts >= 1, "minlp-starts must be at least 1");
        Require(MipIterations >= 0, "mip-iterations must be at least 0");
        Require(RelaxedNodes >= 1, "relaxed-nodes must be at least 1");

        static void Require(bool holds, string message)
        {
            if (!holds)
            {
                throw new InputException(message);
            }
        }
    }
}
