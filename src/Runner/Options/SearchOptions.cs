using System.CommandLine;
using Qmax.Solvers;

namespace Qmax.Runner.Options;

/// <summary>The command-line face of <see cref="SolveOptions"/>: each option's name, help and effect, declared once.</summary>
internal sealed class SearchOptions
{
    private readonly Command _command;
    private readonly List<Func<ParseResult, SolveOptions, SolveOptions>> _effects = [];

    public SearchOptions(Command command)
    {
        _command = command;
        var defaults = new SolveOptions();
        var methods = string.Concat(Solver.All.Select(method => $"\n{method.Name}: {method.Summary}"));
        Add<string>("--method", "NAME", $"How to search [default: auto]{methods}", (o, name) => o with { Method = name });
        Add<double>("--time-limit", "S", $"Seconds of wall time, reading included [default: {defaults.TimeLimit.TotalSeconds}]", (o, s) => o with { TimeLimit = ToTimeSpan(s) });
        Add<double>("--gap", "G", "Stop at this relative gap, such as 0.01", (o, gap) => o with { Gap = gap });
        Add<int>("--memory-limit", "MB", $"Megabytes for bounds and models [default: {defaults.MemoryLimitMegabytes}]", (o, n) => o with { MemoryLimitMegabytes = n });
        Add(CommonOptions.Seed(), (o, seed) => o with { Seed = seed });
        Add(CommonOptions.Threads(), (o, n) => o with { Threads = n });
        Add<string>("--warm-start", "A,B", "Heuristics that seed the search", (o, names) => o with { WarmStarts = names.Split(',', StringSplitOptions.TrimEntries) });
        Add<int>("--restarts", "N", "Independent starts of a heuristic", (o, n) => o with { Restarts = n });
        Add<int>("--iterations", "N", "Iterations of a heuristic within one start", (o, n) => o with { Iterations = n });
        Add<int>("--communities", "K", "Communities for em and bigclam [default: chosen from the data]", (o, n) => o with { Communities = n });
        Add<string>("--backend", "scip|cp-sat", "The MIP solver [default: scip]", (o, name) => o with { Backend = ToBackend(name) });
        Add<int>("--modules", "M", "Modules in DiMod's models [default: chosen from the data]", (o, n) => o with { Modules = n });
        Add<int>("--minlp-starts", "N", $"DiMod's N_MINLP [default: {defaults.MinlpStarts}]", (o, n) => o with { MinlpStarts = n });
        Add<int>("--mip-iterations", "N", $"DiMod's N_MIP [default: {defaults.MipIterations}]", (o, n) => o with { MipIterations = n });
        Add<int>("--relaxed-nodes", "N", $"DiMod's N_relaxed [default: {defaults.RelaxedNodes}]", (o, n) => o with { RelaxedNodes = n });
    }

    public SolveOptions Read(ParseResult parsed) => _effects.Aggregate(new SolveOptions(), (options, effect) => effect(parsed, options));

    public static TimeSpan ToTimeSpan(double seconds) => seconds switch
    {
        >= 1e9 => TimeSpan.MaxValue,
        >= 0 => TimeSpan.FromSeconds(seconds),
        _ => throw new InputException("time-limit must be at least 0"),
    };

    private static Backend ToBackend(string name) => name switch
    {
        "scip" => Backend.Scip,
        "cp-sat" => Backend.CpSat,
        _ => throw new InputException($"unknown backend '{name}': choose from scip, cp-sat"),
    };

    private void Add<T>(string name, string placeholder, string help, Func<SolveOptions, T, SolveOptions> effect) =>
        Add(new Option<T>(name) { HelpName = placeholder, Description = help }, effect);

    private void Add<T>(Option<T> option, Func<SolveOptions, T, SolveOptions> effect)
    {
        _command.Add(option);
        _effects.Add((parsed, options) => parsed.GetResult(option) is null ? options : effect(options, parsed.GetValue(option)!));
    }
}
