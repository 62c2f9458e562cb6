using System.CommandLine;
using Qmax.Runner.Commands;
using Qmax.Runner.Options;

namespace Qmax.Runner.Campaigns.Definition;

/// <summary>What a campaign must know of the options of <c>solve</c>, taken from the command itself.</summary>
internal static class SolveSettings
{
    private static readonly Dictionary<string, Option> All = SolveCommand.AllOptions.ToDictionary(Bare);
    private static readonly HashSet<string> OfProblem = ProblemOptionNames();

    /// <summary>Takes the rest of a table as options of <c>solve</c>.</summary>
    public static IReadOnlyList<Setting[]> Read(TomlSection section)
    {
        section.RejectUnknown(All.Keys);
        var options = section.RemainingOptions();
        foreach (var setting in options.SelectMany(values => values))
        {
            var fault = setting switch
            {
                { Name: "seed" } => "list the seeds under the key seeds",
                { Name: "json" } => "every run is recorded as JSON: remove the key",
                _ when setting.IsFlag != (All[setting.Name].ValueType == typeof(bool)) => setting.IsFlag ? "takes a value, not true or false" : "must be true or false",
                _ when IsOutput(setting) && (Path.GetFileName(setting.Value) != setting.Value || setting.Value is "." or "..") => "must be a file name without a folder, as each run has a folder of its own",
                _ => null,
            };
            if (fault is not null)
            {
                throw section.ErrorAt(setting.Key, fault);
            }
        }

        return options;
    }

    /// <summary>Whether the option changes what is maximised, rather than how.</summary>
    public static bool StatesProblem(Setting setting) => OfProblem.Contains(setting.Name);

    public static bool IsOutput(Setting setting) => setting.Name is "output" or "certificate" or "report";

    public static bool IsInput(Setting setting) => All[setting.Name].HelpName == "FILE" && !IsOutput(setting);

    /// <summary>One spelling for options that state the same problem. Naming a format or a default changes no value.</summary>
    public static string Canonical(IEnumerable<Setting> settings) => string.Join(' ', Setting.Arguments(settings
        .Where(StatesProblem)
        .Select(setting => SweepPoint.Number(setting.Value) is { } number ? setting with { Value = $"{number}" } : setting)
        .Where(setting => setting is not ({ Name: "format" } or { Name: "objective", Value: "newman" } or { Name: "resolution", Value: "1" }))));

    /// <summary>The settings of a command line such as <c>--objective pairs</c>.</summary>
    public static IEnumerable<Setting> Parse(string commandLine)
    {
        var command = new Command("solve");
        command.AddAll(SolveCommand.AllOptions);
        string[] args = [.. System.CommandLine.Parsing.CommandLineParser.SplitCommandLine(commandLine)];
        return args.Length == 0 ? [] : CommandLine.Parse(command, args).CommandResult.Children.OfType<System.CommandLine.Parsing.OptionResult>()
            .Where(given => !given.Implicit)
            .Select(given => new Setting("", Bare(given.Option), given.Tokens is [var token] ? token.Value : "true", given.Option.ValueType == typeof(bool)));
    }

    private static string Bare(Option option) => option.Name.TrimStart('-');

    private static HashSet<string> ProblemOptionNames()
    {
        var command = new Command("problem");
        _ = new ProblemOptions(command);
        return [.. command.Options.Select(Bare)];
    }
}
