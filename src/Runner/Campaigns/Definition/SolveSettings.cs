using Qmax.Models.Formats;
using Qmax.Models.Options;
using Qmax.Runner.Arguments;
using Qmax.Runner.Jobs;
using Qmax.Solvers;

namespace Qmax.Runner.Campaigns.Definition;

/// <summary>What a campaign must know of the options of <c>solve</c>, taken from their declarations.</summary>
internal static class SolveSettings
{
    /// <summary>In a campaign this is a flag.</summary>
    public const string Checkpoint = "checkpoint";

    /// <summary>A campaign places its runs and their checkpoints itself.</summary>
    private static readonly Dictionary<string, Option<SolveRequest>> All = SolveRequest.Options.All
        .Where(option => !option.IsArgument && option.Name != Checkpoint)
        .Where(option => SpreadRequest.Options.Find(option.Name) is null)
        .ToDictionary(option => option.Name);

    public static IEnumerable<string> Names => All.Keys;

    public static Option? Find(string name) => All.GetValueOrDefault(name);

    /// <summary>Takes the rest of a table as options of <c>solve</c>.</summary>
    public static IReadOnlyList<Setting[]> Read(TomlSection section)
    {
        section.RejectUnknown([.. All.Keys, "json", Checkpoint]);
        var options = section.RemainingOptions();
        foreach (var setting in options.SelectMany(values => values))
        {
            var fault = setting switch
            {
                { Name: "seed" } => "list the seeds under the key seeds",
                { Name: "json" } => "every run is recorded as JSON: remove the key",
                { Name: Checkpoint } => setting.IsFlag ? null : "must be true or false, as each run has its own folder",
                _ when setting.IsFlag != (All[setting.Name].Kind == OptionKind.Flag) =>
                    setting.IsFlag ? "takes a value, not true or false" : "must be true or false",
                _ when IsOutput(setting)
                    && (Path.GetFileName(setting.Value) != setting.Value || setting.Value is "." or "..") =>
                        "must be a file name without a folder, as each run has a folder of its own",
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
    public static bool StatesProblem(Setting setting) => ProblemRequest.Options.Find(setting.Name) is not null;

    public static bool IsOutput(Setting setting) => Find(setting.Name)?.Kind == OptionKind.OutputFile;

    public static bool IsInput(Setting setting) => Find(setting.Name)?.Kind == OptionKind.InputFile;

    /// <summary>Whether it names a file. Node weights may be an attribute, which the network's digest covers.</summary>
    public static bool NamesFile(Setting setting, string folder) => IsInput(setting)
        && (setting.Name != ConstraintRequest.NodeWeightOption
            || File.Exists(Path.Combine(folder, setting.Value))
            || FormatNames.ExtensionOf(setting.Value) is ".csv" or ".tsv" or ".txt" or ".xlsx");

    public static string? ValueOf(IEnumerable<Setting> settings, string name) =>
        settings.FirstOrDefault(setting => setting.Name == name && !setting.IsParameter)?.Value;

    /// <summary>The methods that take an option; null if all do.</summary>
    public static IReadOnlyList<string>? TakersOf(string name) => name == "certificate"
        ? [.. Solver.All.Where(method => method.Certifies).Select(method => method.Name)]
        : Find(name)?.Methods;

    /// <summary>Those that <c>solve</c> takes with the method and the warm starts that they name.</summary>
    public static Setting[] Taken(Setting[] settings)
    {
        var warmStarts = ValueOf(settings, "warm-start")?.Split(',', StringSplitOptions.TrimEntries) ?? [];
        var method = ValueOf(settings, "method") ?? Solver.Methods[0];
        var hasRules = Array.Exists(settings, setting =>
            setting is { IsOff: false, Name: not ConstraintRequest.NodeWeightOption }
            && ConstraintRequest.Options.Find(setting.Name) is not null);
        return Array.FindAll(settings, setting => setting switch
        {
            { IsParameter: true } => false,
            { Name: "certificate" } => TakersOf(setting.Name)!.Contains(method),
            _ => UnusedOptions.IsUsed(All[setting.Name], method, warmStarts, hasRules),
        });
    }

    /// <summary>
    /// One spelling for options that state the same problem; naming a format or a default changes no value. The
    /// objective is left out, since its default depends on the network.
    /// </summary>
    public static string Canonical(IEnumerable<Setting> settings) => string.Join(' ', Setting.Arguments(settings
        .Where(StatesProblem)
        .Where(setting => setting.Name is not ("format" or "objective"))
        .Select(setting => SweepPoint.Number(setting.Value) is { } read ? setting with { Value = $"{read}" } : setting)
        .Where(setting => (setting.Name, setting.Value) is not ("resolution", "1"))));

    /// <summary>The settings of a command line such as <c>--objective pairs</c>.</summary>
    public static List<Setting> Parse(string commandLine)
    {
        var given = DeclaredCommand.Read(All.Values, commandLine);
        SolveRequest.Options.Bind(given);
        return given.ConvertAll(option => All[option.Name].Kind == OptionKind.Flag
            ? new Setting("", option.Name, option.Text.ToLowerInvariant(), true)
            : new Setting("", option.Name, option.Text, false));
    }

    /// <summary>Checks the options without touching a file.</summary>
    public static SolveOptions Validate(IEnumerable<OptionText> given)
    {
        Setting[] settings = [.. given.Select(option => new Setting("", option.Name, option.Text))];
        SolveRequest.Options.Bind(Setting.Texts(Taken(settings))).Validate();
        return SolveRequest.Options.Bind(Setting.Texts(settings)).Search;
    }
}
