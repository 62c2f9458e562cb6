using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Options;

/// <summary>The GRAPH argument, and the options that say how to read it.</summary>
internal sealed class GraphOptions
{
    private readonly Argument<string> _path = new("GRAPH") { Description = "The network file, or - for standard input" };

    public GraphOptions(Command command) => command.Add(_path);

    public string Path(ParseResult parsed) => parsed.GetRequiredValue(_path);

    /// <summary>Checks the options without touching the file.</summary>
    public ReadOptions ToReadOptions(ParseResult parsed) => new();

    /// <summary>Reads the graph, and says in one line on standard error what was read.</summary>
    public Graph Read(ParseResult parsed, Terminal terminal) => GraphFile.Read(Path(parsed), ToReadOptions(parsed), terminal.Interruption).Graph;
}
