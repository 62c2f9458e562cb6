using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Options;

/// <summary>The argument and options that state a problem: graph, objective and constraints.</summary>
internal sealed class ProblemOptions
{
    private readonly ObjectiveOptions _objective;
    private readonly Option<string> _links = CommonOptions.File("--constraints", "CSV kind,a,b of must-link and cannot-link pairs");
    private readonly Option<int?> _maxCommunities = CommonOptions.Count("--max-communities", "At most this many communities");
    private readonly Option<int?> _minSize = CommonOptions.Count("--min-size", "Least size of a community");
    private readonly Option<int?> _maxSize = CommonOptions.Count("--max-size", "Greatest size of a community");

    public ProblemOptions(Command command)
    {
        Graph = new GraphOptions(command);
        _objective = new ObjectiveOptions(command);
        command.AddAll(_links, _maxCommunities, _minSize, _maxSize);
    }

    public GraphOptions Graph { get; }

    public string? ConstraintPath(ParseResult parsed) => parsed.GetValue(_links);

    public bool IsConstrained(ParseResult parsed) => parsed.GetValue(_links) is not null || !WithLimits(PartitionConstraints.None, parsed).IsEmpty;

    /// <summary>Checks the options without touching a file.</summary>
    public void Validate(ParseResult parsed)
    {
        Graph.ToReadOptions(parsed);
        _objective.Validate(parsed);
        WithLimits(PartitionConstraints.None, parsed).Validate(0);
    }

    public Problem Read(ParseResult parsed, Terminal terminal)
    {
        Validate(parsed);
        var graph = Graph.Read(parsed, terminal);
        var links = parsed.GetValue(_links) is { } path ? ConstraintFile.Read(path, graph, Graph.ToReadOptions(parsed), terminal.Remark, terminal.Interruption) : PartitionConstraints.None;
        return new Problem(graph, _objective.Read(parsed, graph), WithLimits(links, parsed));
    }

    private PartitionConstraints WithLimits(PartitionConstraints links, ParseResult parsed) => links with
    {
        MaxCommunities = parsed.GetValue(_maxCommunities),
        MinSize = parsed.GetValue(_minSize),
        MaxSize = parsed.GetValue(_maxSize),
    };
}
