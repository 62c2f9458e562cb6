using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Models.Formats.Writers;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal sealed class ConvertCommand
{
    private readonly Command _command = new("convert", "Write a network in another file format");
    private readonly GraphOptions _graph;
    private readonly PartitionOptions _partitions;
    private readonly Argument<string> _output = new("OUTPUT") { Description = "The file to write, gzipped if it ends in .gz, or - for standard output" };
    private readonly Option<string> _to = new("--to") { Description = $"Format of OUTPUT, if not that of its extension: {FormatNames.Writable}", HelpName = "NAME" };
    private readonly Option<string> _partition = CommonOptions.File("--partition", "A partition to store as the node attribute 'community'");
    private readonly Option<bool> _json = CommonOptions.Json();

    private ConvertCommand()
    {
        _graph = new GraphOptions(_command);
        _command.Add(_output);
        _command.AddAll(_to, _partition, _json);
        _partitions = new PartitionOptions(_command, _graph);
    }

    public static Command Create(Terminal terminal)
    {
        var convert = new ConvertCommand();
        convert._command.SetAction(parsed => convert.Run(parsed, terminal));
        return convert._command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var (output, to) = (parsed.GetRequiredValue(_output), parsed.GetValue(_to));
        var format = FormatNames.ToWrite(output, to ?? (output == "-" ? "edgelist" : null));
        if (output != "-")
        {
            AtomicFile.CheckWritable(output);
            AtomicFile.CheckDistinct(output, _graph.Path(parsed));
        }
        else if (parsed.GetValue(_json))
        {
            throw new InputException("--json and the network cannot both go to standard output");
        }

        var graph = _graph.Read(parsed, terminal);
        var partition = parsed.GetValue(_partition) is { } path ? _partitions.Read(parsed, terminal, path, graph) : null;
        var warnings = output == "-" ? Print(terminal, graph, partition, format) : GraphFile.Write(output, graph, partition, to);
        foreach (var warning in warnings)
        {
            terminal.Note($"Warning: {warning}");
        }

        terminal.Note($"Wrote {(output == "-" ? "standard output" : output)} ({format.Title()})");
        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(json =>
            {
                json.WriteGraph(graph);
                json.WriteString("output", output);
                json.WriteStartArray("warnings");
                warnings.ToList().ForEach(json.WriteStringValue);
                json.WriteEndArray();
            });
        }

        return ExitCode.Success;
    }

    /// <summary>The console flushes at every write, so the text is gathered first.</summary>
    private static IReadOnlyList<string> Print(Terminal terminal, Graph graph, Partition? partition, GraphFormat format)
    {
        using var text = new StringWriter { NewLine = "\n" };
        var warnings = new GraphWriter(text, graph, partition, format).Write();
        terminal.Out.Write(text.GetStringBuilder());
        return warnings;
    }
}
