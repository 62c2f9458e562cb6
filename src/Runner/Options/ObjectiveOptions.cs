using System.CommandLine;

namespace Qmax.Runner.Options;

/// <summary>The options that choose the objective.</summary>
internal sealed class ObjectiveOptions
{
    private readonly Option<double?> _resolution = new("--resolution") { Description = "Factor on the null model [default: 1]", HelpName = "G" };

    public ObjectiveOptions(Command command) => command.Add(_resolution);

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(ParseResult parsed) => Objective.Newman(parsed.GetValue(_resolution) ?? 1);

    public Objective Read(ParseResult parsed, Graph graph) => Objective.Newman(parsed.GetValue(_resolution) ?? 1);
}
