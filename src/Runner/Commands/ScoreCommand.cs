using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Models.Measures;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal sealed class ScoreCommand
{
    private readonly Command _command = new("score", "The value of a given partition, and its agreement with a truth");
    private readonly ProblemOptions _problem;
    private readonly PartitionOptions _partitions;
    private readonly AnalysisOptions _analysis;
    private readonly Argument<string> _partition = new("PARTITION") { Description = "The communities, such as CSV node,community; they may overlap" };
    private readonly Option<string> _truth = CommonOptions.File("--truth", "Communities to compare with");
    private readonly Option<bool> _cover = new("--cover") { Description = "Allow files that leave nodes out, and measure them as covers" };

    private ScoreCommand()
    {
        _problem = new ProblemOptions(_command);
        _command.Add(_partition);
        _command.AddAll(_truth, _cover);
        _partitions = new PartitionOptions(_command, _problem.Graph);
        _analysis = new AnalysisOptions(_command);
    }

    public static Command Create(Terminal terminal)
    {
        var score = new ScoreCommand();
        score._command.SetAction(parsed => score.Run(parsed, terminal));
        return score._command;
    }

    private static void Compare(Grouping found, Grouping truth, int nodeCount, Findings findings)
    {
        if ((found.Partition, truth.Partition) is ({ } first, { } second))
        {
            findings.Facts.AddRange(("nmi", Agreement.Nmi(first, second)), ("ari", Agreement.Ari(first, second)), ("accuracy", Agreement.Accuracy(first, second)));
        }

        findings.Facts.AddRange(("overlappingNmi", Agreement.OverlappingNmi(found.Cover, truth.Cover, nodeCount)), ("f1", Agreement.F1(found.Cover, truth.Cover)));
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        _analysis.Validate(parsed);
        var (path, truthPath, nodeTable) = (parsed.GetRequiredValue(_partition), parsed.GetValue(_truth), parsed.GetValue(_analysis.NodeTable));
        OutputPaths.Check([nodeTable], _problem.Graph.Path(parsed), path, truthPath);
        var problem = _problem.Read(parsed, terminal);
        var found = Read(path, problem.Graph, _partitions.ToReadOptions(parsed), parsed.GetValue(_cover), extraNodes: false, terminal);
        var truth = truthPath is null ? null : Read(truthPath, problem.Graph, _partitions.ToReadOptions(parsed), parsed.GetValue(_cover), extraNodes: true, terminal);

        var findings = new Findings();
        var analysis = found.Partition is null ? null : _analysis.Analyse(parsed, problem, found.Partition, terminal.Interruption);
        if (analysis is not null)
        {
            analysis.AddTo(findings);
            findings.Tables.Add(analysis.Nodes);
        }
        else if (nodeTable is not null || _analysis.WantsSignificance(parsed))
        {
            throw new InputException(path, null, "it is a cover, and --significance and --node-table need each node in one community");
        }
        else
        {
            terminal.Remark($"{path} is a cover, and only a partition has a value");
            findings.Facts.AddRange(("value", double.NaN), ("communities", found.Cover.Length));
            findings.Tables.Add(PartitionFindings.Profiles(problem.Graph, found.Cover));
        }

        if (truth is not null)
        {
            Compare(found, truth, problem.Graph.NodeCount, findings);
        }

        if (_analysis.WantsSweep(parsed))
        {
            _analysis.Sweep(parsed, problem, found.Partition, findings, terminal.Interruption);
        }

        findings.Print(terminal, problem.Graph, parsed.GetValue(_analysis.Json));
        if (nodeTable is not null)
        {
            analysis!.Nodes.WriteCsv(nodeTable);
        }

        return ExitCode.Success;
    }

    /// <summary>
    /// A file that is no partition of the graph is taken for a cover only if it plainly is one; else the fault is reported.
    /// With <paramref name="extraNodes"/> it may name more nodes than the graph has, as a truth does after an edge list lost the isolated ones.
    /// </summary>
    private static Grouping Read(string path, Graph graph, ReadOptions options, bool asCover, bool extraNodes, Terminal terminal)
    {
        var notes = new List<string>();
        var grouping = asCover ? ReadCover() : ReadEither();
        notes.ForEach(terminal.Remark);
        return grouping;

        Grouping ReadCover() => Grouping.Of(CoverFile.Read(path, graph, options, notes.Add, terminal.Interruption), graph.NodeCount);

        Grouping ReadEither()
        {
            try
            {
                var partition = PartitionFile.Read(path, graph, options, notes.Add, terminal.Interruption);
                return new Grouping(partition.Communities(), partition);
            }
            catch (InputException) when (new FileInfo(path) is { Exists: true, Length: > 0 })
            {
                notes.Clear();
                if (ReadCover() is var cover && (cover.Overlaps || (extraNodes && cover.Partition is not null)))
                {
                    return cover;
                }

                throw;
            }
        }
    }

    /// <summary>Communities, and the partition that they form if each node is in exactly one.</summary>
    private sealed record Grouping(int[][] Cover, Partition? Partition, bool Overlaps = false)
    {
        public static Grouping Of(int[][] cover, int nodeCount)
        {
            var memberships = cover.SelectMany((members, community) => members.Select(node => (node, community))).Order().ToArray();
            var overlaps = memberships.DistinctBy(member => member.node).Count() < memberships.Length;
            return new Grouping(cover, overlaps || memberships.Length < nodeCount ? null : new Partition(Array.ConvertAll(memberships, member => member.community)), overlaps);
        }
    }
}
