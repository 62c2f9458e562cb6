using System.CommandLine;
using Qmax.Heuristics;
using Qmax.Heuristics.Fitting;
using Qmax.Models.Formats;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal sealed class FitCommand
{
    private static readonly FitOptions Defaults = new();

    private readonly Command _command = new("fit", "Find soft or overlapping memberships with a statistical model");
    private readonly GraphOptions _graph;
    private readonly Option<string> _model = new("--model") { Description = "em for soft memberships, bigclam for overlapping ones [default: em]", HelpName = "em|bigclam" };
    private readonly Option<int?> _communities = new("--communities") { Description = "The number of communities [default: chosen from the data]", HelpName = "K" };
    private readonly Option<double?> _threshold = new("--threshold") { Description = "The strength from which a node belongs to a community", HelpName = "T" };
    private readonly Option<int?> _restarts = CommonOptions.Count("--restarts", "Independent starts, of which the likeliest is kept");
    private readonly Option<int?> _iterations = CommonOptions.Count("--iterations", "The most sweeps from one start");
    private readonly Option<double> _timeLimit = new("--time-limit") { Description = "Seconds of wall time, reading included", HelpName = "S", DefaultValueFactory = _ => Defaults.TimeLimit.TotalSeconds };
    private readonly Option<int> _memoryLimit = new("--memory-limit") { Description = "Megabytes for the models", HelpName = "MB", DefaultValueFactory = _ => Defaults.MemoryLimitMegabytes };
    private readonly Option<int> _seed = CommonOptions.Seed();
    private readonly Option<int> _threads = CommonOptions.Threads();
    private readonly Option<string> _output = CommonOptions.File("--output", "Write the cover as CSV node,community,strength");
    private readonly Option<bool> _json = CommonOptions.Json();

    private FitCommand()
    {
        _graph = new GraphOptions(_command);
        _command.AddAll(_model, _communities, _threshold, _restarts, _iterations, _timeLimit, _memoryLimit, _seed, _threads, _output, _json);
    }

    public static Command Create(Terminal terminal)
    {
        var fit = new FitCommand();
        fit._command.SetAction(parsed => fit.Run(parsed, terminal));
        return fit._command;
    }

    private FitOptions Read(ParseResult parsed) => new()
    {
        Model = parsed.GetValue(_model) switch
        {
            null or "em" => FitModel.Em,
            "bigclam" => FitModel.BigClam,
            var name => throw new InputException($"unknown model '{name}': choose from em, bigclam"),
        },
        Communities = parsed.GetValue(_communities),
        Threshold = parsed.GetValue(_threshold),
        Restarts = parsed.GetValue(_restarts),
        Iterations = parsed.GetValue(_iterations),
        TimeLimit = SearchOptions.ToTimeSpan(parsed.GetValue(_timeLimit)),
        MemoryLimitMegabytes = parsed.GetValue(_memoryLimit),
        Seed = parsed.GetValue(_seed),
        Threads = parsed.GetValue(_threads),
    };

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var (options, output) = (Read(parsed), parsed.GetValue(_output));
        options.Validate();
        OutputPaths.Check([output], _graph.Path(parsed));

        var readStarted = terminal.Elapsed;
        if (terminal.ReadWithin(options.TimeLimit, limited => _graph.Read(parsed, limited)) is not { } graph)
        {
            return ExitCode.NoPartition;
        }

        var readSeconds = (terminal.Elapsed - readStarted).TotalSeconds;
        var remaining = TimeSpan.FromTicks(Math.Max(0, (options.TimeLimit - terminal.Elapsed).Ticks));
        var fit = Heuristic.Fit(graph, options with { TimeLimit = remaining }, terminal.Interruption);
        FitPrinter.Print(terminal, graph, fit, readSeconds, parsed.GetValue(_json));
        if (output is not null)
        {
            AtomicFile.WriteText(output, writer => FitPrinter.WriteCsv(writer, graph, fit));
        }

        return fit.StopReason == StopReason.Interrupted ? ExitCode.Interrupted : ExitCode.Success;
    }
}
