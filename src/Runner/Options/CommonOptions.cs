using System.CommandLine;

namespace Qmax.Runner.Options;

/// <summary>Options that several commands share, each declared once.</summary>
internal static class CommonOptions
{
    private static readonly SolveOptions Defaults = new();

    public static Option<bool> Json() => new("--json") { Description = "Print one JSON object instead of text" };

    public static Option<int> Seed() => new("--seed") { Description = "Random seed", HelpName = "N", DefaultValueFactory = _ => Defaults.Seed };

    public static Option<int> Threads() => new("--threads") { Description = "Threads to use", HelpName = "N", DefaultValueFactory = _ => Defaults.Threads };

    public static Option<string> File(string name, string description) => new(name) { Description = description, HelpName = "FILE" };

    public static Option<int?> Count(string name, string description) => new(name) { Description = description, HelpName = "N" };

    public static void AddAll(this Command command, params IEnumerable<Option> options)
    {
        foreach (var option in options)
        {
            command.Add(option);
        }
    }
}
