using Qmax.Models.Options;

namespace Qmax.Models.Solving;

/// <summary>The solver behind the mixed-integer methods.</summary>
public enum Backend
{
    /// <summary>SCIP.</summary>
    Scip,

    /// <summary>CP-SAT.</summary>
    CpSat,
}

/// <summary>How to solve a problem. A method ignores the options of other methods, and says so in its notes.</summary>
public record SolveOptions
{
    /// <summary>
    /// A method's name. Null means the best at hand: <c>auto</c>, or <c>memetic</c> among the heuristics alone.
    /// </summary>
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
    public int Threads { get; init; } = Workers.DefaultThreads;

    /// <summary>Heuristics that run first and seed the search.</summary>
    public IReadOnlyList<string> WarmStarts { get; init; } = [];

    /// <summary>A partition that seeds the search, such as that of the network before it changed.</summary>
    public Partition? Start { get; init; }

    /// <summary>
    /// Whether the communities keep the labels of the <see cref="Start"/>, as <see cref="Partition.LabelOf"/> gives them.
    /// </summary>
    public bool KeepLabels { get; init; }

    /// <summary>Independent starts of a heuristic; at least 1. Null leaves it to the method.</summary>
    public int? Restarts { get; init; }

    /// <summary>Iterations of a heuristic within one start; at least 1. Null leaves it to the method.</summary>
    public int? Iterations { get; init; }

    /// <summary>
    /// The number of communities for <c>em</c> and <c>bigclam</c>; at least 1. Null chooses it from the data.
    /// </summary>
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

    /// <summary>
    /// A folder in which <c>auto</c> saves its search now and then and at every stop, and from which it goes on.
    /// The result's certificate reads from it, so write or verify that before removing the folder.
    /// </summary>
    public string? Checkpoint { get; init; }

    /// <summary>Gets a line for each stage, better partition, round and batch of tree nodes.</summary>
    public TextWriter? Log { get; init; }

    /// <summary>They take over the proof once it has branched. That needs a <see cref="Checkpoint"/>.</summary>
    internal IProofTasks? Tasks { get; init; }

    /// <summary>
    /// The options that a user named, so that even a default is refused where the method ignores it.
    /// </summary>
    internal IReadOnlyList<string> Named { get; private init; } = [];

    /// <summary>The choice of method is declared by whoever has the list of them.</summary>
    internal static OptionSet<SolveOptions> Options { get; } = new OptionSet<SolveOptions>(new())
        .Time("time-limit", "Wall time, reading included: seconds, or such as 5m or 2h",
            o => o.TimeLimit, (o, time) => o with { TimeLimit = time })
        .Share("gap", "Stop at this relative gap, such as 0.01 or 1%", o => o.Gap, (o, gap) => o with { Gap = gap })
            .AtLeast(0).UsedBy("auto", "dimod-mip", "clique-mip")
        .Memory("memory-limit", "Memory for bounds and models: megabytes, or such as 4G",
            o => o.MemoryLimitMegabytes, (o, size) => o with { MemoryLimitMegabytes = size })
            .AtLeast(64).UsedBy("auto", "dimod", "dimod-mip", "clique-mip", "em", "bigclam")
        .Folder("checkpoint", "Save the search in this folder, and go on from what it holds",
            o => o.Checkpoint, (o, folder) => o with { Checkpoint = folder }).UsedBy("auto")
        .Whole("seed", "Random seed", o => o.Seed, (o, seed) => o with { Seed = seed })
        .Whole("threads", "The most threads to use", o => o.Threads, (o, n) => o with { Threads = n })
            .Between(1, 1024)
        .Names("warm-start", "Heuristics that seed the search",
            o => o.WarmStarts, (o, names) => o with { WarmStarts = names })
        .Whole("restarts", "Independent starts", o => o.Restarts, (o, n) => o with { Restarts = n })
            .AtLeast(1).UsedBy("leiden", "louvain", "spectral", "em", "bigclam", "greedy", "extremal", "tabu")
            .Otherwise("--time-limit sets how long it may search")
        .Whole("iterations", "Iterations within one start", o => o.Iterations, (o, n) => o with { Iterations = n })
            .AtLeast(1).UsedBy("memetic", "leiden", "louvain", "em", "bigclam", "extremal", "tabu")
            .Otherwise("--time-limit sets how long it may search")
        .Whole("communities", "The number of communities", o => o.Communities, (o, n) => o with { Communities = n })
            .ShownAs("K").AtLeast(1).ByDefault("chosen from the data").UsedBy("em", "bigclam")
            .Otherwise("under auto, --min-communities and --max-communities set their number")
        .Choice("backend", "The MIP solver", ["scip", "cp-sat"],
            o => o.Backend == Backend.Scip ? "scip" : "cp-sat",
            (o, name) => o with { Backend = name == "scip" ? Backend.Scip : Backend.CpSat })
            .UsedBy("auto", "dimod", "dimod-mip", "clique-mip")
            .Refine(row => row with { NeedsConstraintsUnder = "auto" })
        .Whole("modules", "Modules in DiMod's models", o => o.Modules, (o, n) => o with { Modules = n })
            .ShownAs("M").AtLeast(1).ByDefault("chosen from the data").UsedBy("dimod", "dimod-mip", "minlp")
            .Otherwise("under auto, --max-communities limits the number of communities")
        .Whole("minlp-starts", "DiMod's N_MINLP", o => o.MinlpStarts, (o, n) => o with { MinlpStarts = n })
            .AtLeast(1).UsedBy("dimod", "dimod-mip", "minlp")
        .Whole("mip-iterations", "DiMod's N_MIP", o => o.MipIterations, (o, n) => o with { MipIterations = n })
            .AtLeast(0).UsedBy("dimod")
        .Whole("relaxed-nodes", "DiMod's N_relaxed", o => o.RelaxedNodes, (o, n) => o with { RelaxedNodes = n })
            .AtLeast(1).UsedBy("dimod")
        .Remember((o, name) => o with { Named = [.. o.Named, name] });

    internal virtual void Validate() => Options.Check(this);
}
