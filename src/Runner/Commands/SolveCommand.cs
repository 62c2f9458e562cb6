using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Options;
using Qmax.Runner.Output;
using Qmax.Runner.Reports;
using Qmax.Solvers;

namespace Qmax.Runner.Commands;

internal sealed class SolveCommand
{
    /// <summary>Kept back from the search, to wind it up and print the partition within the time limit.</summary>
    private static readonly TimeSpan ClosingTimePerNode = TimeSpan.FromMicroseconds(0.8);

    private readonly Command _command = new("solve", "Find the best partition, and bound how far from optimal it can be");
    private readonly ProblemOptions _problem;
    private readonly SearchOptions _search;
    private readonly PartitionOptions _partitions;
    private readonly Option<string> _start = CommonOptions.File("--start", "A partition that seeds the search");
    private readonly Option<string> _output = CommonOptions.File("--output", "Write the partition: CSV node,community, or by extension .clu, .graphml, .gexf");
    private readonly Option<string> _certificate = CommonOptions.File("--certificate", "Write a proof of the bound, for qmax verify");
    private readonly Option<string> _report = CommonOptions.File("--report", "Write an HTML page to look at");
    private readonly Option<bool> _json = CommonOptions.Json();

    private SolveCommand()
    {
        _problem = new ProblemOptions(_command);
        _search = new SearchOptions(_command);
        _command.AddAll(_start, _output, _certificate, _report, _json);
        _partitions = new PartitionOptions(_command, _problem.Graph);
    }

    /// <summary>The options of <c>solve</c>. One that names a file has the help name FILE.</summary>
    public static IEnumerable<Option> AllOptions => new SolveCommand()._command.Options;

    public static Command Create(Terminal terminal)
    {
        var solve = new SolveCommand();
        solve._command.SetAction(parsed => solve.Run(parsed, terminal));
        return solve._command;
    }

    /// <summary>Checks the arguments that follow <c>solve</c> without touching a file, so that campaigns share its options.</summary>
    public static SolveOptions Validate(IReadOnlyList<string> args)
    {
        var solve = new SolveCommand();
        return solve.Validate(CommandLine.Parse(solve._command, args));
    }

    private SolveOptions Validate(ParseResult parsed)
    {
        _problem.Validate(parsed);
        var options = _search.Read(parsed) with { Certify = parsed.GetValue(_certificate) is not null };
        Solver.Runner.Validate(options, _problem.IsConstrained(parsed));
        return options;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var options = Validate(parsed);
        OutputPaths.Check(new[] { _output, _certificate, _report }.Select(parsed.GetValue), _problem.Graph.Path(parsed), _problem.ConstraintPath(parsed));
        if (parsed.GetValue(_output) is { } output)
        {
            PartitionFile.CheckWritable(output);
        }

        var readStarted = terminal.Elapsed;
        if (terminal.ReadWithin(options.TimeLimit, limited => _problem.Read(parsed, limited)) is not { } problem)
        {
            ResultPrinter.PrintUnread(terminal, (terminal.Elapsed - readStarted).TotalSeconds, parsed.GetValue(_json));
            return ExitCode.NoPartition;
        }

        var start = parsed.GetValue(_start) is { } startPath ? _partitions.Read(parsed, terminal, startPath, problem.Graph) : null;
        var readSeconds = (terminal.Elapsed - readStarted).TotalSeconds;
        var left = Math.Max(0, (options.TimeLimit - terminal.Elapsed).Ticks);
        var remaining = TimeSpan.FromTicks(left - Math.Min(left / 4, (ClosingTimePerNode * problem.Graph.NodeCount).Ticks));

        SolveResult result;
        using (var line = terminal.IsInteractive ? new LiveLine(terminal) : null)
        {
            result = Solver.Solve(problem, options with { Start = start, TimeLimit = remaining }, line, terminal.Interruption);
        }

        // The result is printed first, so a full disk cannot lose it.
        ResultPrinter.Print(terminal, problem, result, readSeconds, parsed.GetValue(_json));
        WriteFiles(parsed, problem, result);
        return result.StopReason == StopReason.Interrupted ? ExitCode.Interrupted
            : result.Partition is null ? ExitCode.NoPartition
            : ExitCode.Success;
    }

    private void WriteFiles(ParseResult parsed, Problem problem, SolveResult result)
    {
        if (result.Partition is null)
        {
            return;
        }

        if (parsed.GetValue(_output) is { } output)
        {
            PartitionFile.Write(output, problem.Graph, result.Partition);
        }

        if (parsed.GetValue(_certificate) is { } certificate)
        {
            result.Certificate?.Write(certificate);
        }

        if (parsed.GetValue(_report) is { } report)
        {
            SolvePage.Write(report, Path.GetFileName(_problem.Graph.Path(parsed)), problem, result);
        }
    }
}
