using System.CommandLine;

namespace Qmax.Runner.Options;

/// <summary>The options that choose the objective.</summary>
internal sealed class ObjectiveOptions
{
    private readonly Option<string> _name = new("--objective") { Description = $"What to maximise: {string.Join(", ", Objective.Names)} [default: newman]", HelpName = "NAME" };
    private readonly Option<double?> _resolution = new("--resolution") { Description = "Factor on the null model [default: 1]", HelpName = "G" };
    private readonly Option<string> _means = CommonOptions.File("--prior-means", "For blue: a matrix of each pair's mean weight");
    private readonly Option<string> _variances = CommonOptions.File("--prior-variances", "For blue: a matrix of the variance of each pair's weight");
    private readonly Option<string> _covariance = CommonOptions.File("--prior-covariance", "For blue: the covariance matrix of the permitted pairs");
    private readonly Option<string> _mask = CommonOptions.File("--mask", "For blue: a 0/1 matrix of the permitted pairs and loops");

    public ObjectiveOptions(Command command) => command.AddAll(_name, _resolution, _means, _variances, _covariance, _mask);

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(ParseResult parsed) => Named(parsed);

    public Objective Read(ParseResult parsed, Graph graph)
    {
        var objective = Named(parsed);
        return FirstPrior(parsed) is null ? objective : Objective.BlueWithPriors(
            new PriorFiles(graph).Read(parsed.GetValue(_means), parsed.GetValue(_variances), parsed.GetValue(_covariance), parsed.GetValue(_mask)),
            objective.Resolution);
    }

    private Option<string>? FirstPrior(ParseResult parsed) => Array.Find([_means, _variances, _covariance, _mask], option => parsed.GetValue(option) is not null);

    private Objective Named(ParseResult parsed)
    {
        var objective = Objective.FromName(parsed.GetValue(_name) ?? "newman", parsed.GetValue(_resolution));
        if (objective.Name != "blue" && FirstPrior(parsed) is { } prior)
        {
            throw new InputException($"{prior.Name} needs --objective blue");
        }

        return parsed.GetValue(_variances) is null || parsed.GetValue(_covariance) is null ? objective
            : throw new InputException($"{_variances.Name} and {_covariance.Name} exclude each other");
    }
}
