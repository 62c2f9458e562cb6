using System.CommandLine;
using Qmax.Models.Generators;
using Qmax.Models.Measures;
using Qmax.Runner.Options;
using Qmax.Runner.Output;
using Qmax.Runner.Reports;

namespace Qmax.Runner.Commands;

internal sealed class DescribeCommand
{
    private readonly Command _command = new("describe", "What was read, and measures of the network");
    private readonly GraphOptions _graph;
    private readonly PartitionOptions _partitions;
    private readonly ObjectiveOptions _objective;
    private readonly AnalysisOptions _analysis;
    private readonly Option<string> _partition = CommonOptions.File("--partition", "Measure this partition too");
    private readonly Option<string> _report = CommonOptions.File("--report", "Write an HTML page with the curves");
    private readonly Option<string> _edgeTable = CommonOptions.File("--edge-table", "Write each edge's overlap and betweenness as CSV");
    private readonly Option<int?> _sources = CommonOptions.Count("--sources", "Random sources for betweenness [default: all, or what a few seconds allow]");

    private DescribeCommand()
    {
        _command.AddAll(_partition, _report, _edgeTable, _sources);
        _analysis = new AnalysisOptions(_command);
        _objective = new ObjectiveOptions(_command);
        _graph = new GraphOptions(_command);
        _partitions = new PartitionOptions(_command, _graph);
    }

    public static Command Create(Terminal terminal)
    {
        var describe = new DescribeCommand();
        describe._command.SetAction(parsed => describe.Run(parsed, terminal));
        return describe._command;
    }

    private void Validate(ParseResult parsed)
    {
        _objective.Validate(parsed);
        _analysis.Validate(parsed);
        Parameter.AtLeast("sources", parsed.GetValue(_sources) ?? 1, 1);
        Parameter.Require(parsed.GetValue(_partition) is not null || !_analysis.WantsSignificance(parsed), $"--significance needs --partition");
        OutputPaths.Check(new[] { _report, _edgeTable, _analysis.NodeTable }.Select(parsed.GetValue), _graph.Path(parsed), parsed.GetValue(_partition));
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        Validate(parsed);
        var (graph, seed, stop) = (_graph.Read(parsed, terminal), parsed.GetValue(_analysis.Seed), terminal.Interruption);
        var partition = parsed.GetValue(_partition) is { } path ? _partitions.Read(parsed, terminal, path, graph) : null;

        // The network's own measures need no objective, which may be undefined on it.
        var problem = partition is not null || _analysis.WantsSweep(parsed) ? new Problem(graph, _objective.Read(parsed, graph)) : null;
        var betweenness = new Betweenness(graph, parsed.GetValue(_sources), seed, parsed.GetValue(_analysis.Threads), stop);
        if (!betweenness.IsExact)
        {
            terminal.Remark($"betweenness is estimated from {betweenness.Sources} random sources; --sources {graph.NodeCount} makes it exact");
        }

        var (findings, network) = (new Findings(), new NetworkFindings(graph, new NetworkMeasures(graph, stop), betweenness, seed));
        var communities = partition is null ? null : _analysis.Analyse(parsed, problem!, partition, stop);
        var nodes = network.Nodes.Beside(communities?.Nodes);
        network.AddTo(findings);
        communities?.AddTo(findings);
        var sweep = _analysis.WantsSweep(parsed) ? _analysis.Sweep(parsed, problem!, partition, findings, stop) : null;
        findings.Tables.Add(nodes);
        findings.Print(terminal, graph, parsed.GetValue(_analysis.Json));

        Write(_analysis.NodeTable, nodes.WriteCsv);
        Write(_edgeTable, network.Edges.WriteCsv);
        Write(_report, file => DescribePage.Write(file, Path.GetFileName(_graph.Path(parsed)), network, communities, sweep));
        return ExitCode.Success;

        void Write(Option<string> option, Action<string> write)
        {
            if (parsed.GetValue(option) is { } file)
            {
                write(file);
            }
        }
    }
}
