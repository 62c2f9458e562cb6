using System.CommandLine;

namespace Qmax.Runner.Options;

/// <summary>The options that choose the objective.</summary>
internal sealed class ObjectiveOptions
{
    private readonly Option<string> _name = new("--objective") { Description = $"What to maximise: {string.Join(", ", Objective.Names)} [default: newman]", HelpName = "NAME" };
    private readonly Option<double?> _resolution = new("--resolution") { Description = "Factor on the null model [default: 1]", HelpName = "G" };

    public ObjectiveOptions(Command command) => command.AddAll(_name, _resolution);

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(ParseResult parsed) => Named(parsed);

    public Objective Read(ParseResult parsed, Graph graph) => Named(parsed);

    private Objective Named(ParseResult parsed) => Objective.FromName(parsed.GetValue(_name) ?? "newman", parsed.GetValue(_resolution));
}
