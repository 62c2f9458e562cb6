using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Options;

/// <summary>How a command reads its partitions and covers.</summary>
internal sealed class PartitionOptions
{
    private readonly GraphOptions _graph;
    private readonly Option<string> _columns = new("--partition-columns")
    {
        Description = "Columns of node and community in partition files, by name or number from 1",
        HelpName = "N,C",
    };

    public PartitionOptions(Command command, GraphOptions graph)
    {
        _graph = graph;
        command.Add(_columns);
    }

    public Partition Read(ParseResult parsed, Terminal terminal, string path, Graph graph) =>
        PartitionFile.Read(path, graph, ToReadOptions(parsed), terminal.Remark, terminal.Interruption);

    public ReadOptions ToReadOptions(ParseResult parsed) => _graph.ToReadOptions(parsed) with
    {
        Columns = parsed.GetValue(_columns)?.Split(',', StringSplitOptions.TrimEntries) switch
        {
            { Length: not 2 } => throw new InputException("--partition-columns takes NODE,COMMUNITY"),
            var columns => columns,
        },
    };
}
