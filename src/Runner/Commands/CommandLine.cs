using System.CommandLine;

namespace Qmax.Runner.Commands;

/// <summary>Parses the arguments, runs the command, and turns every failure into one line and an exit code.</summary>
internal static class CommandLine
{
    public static int Run(IReadOnlyList<string> args, Terminal terminal)
    {
        try
        {
            var parsed = Parse(CreateRoot(terminal, args is [var first, ..] ? first : null), args);
            return parsed.Invoke(new InvocationConfiguration
            {
                Output = terminal.Out,
                Error = terminal.Error,
                EnableDefaultExceptionHandler = false,
                ProcessTerminationTimeout = null,
            });
        }
        catch (OperationCanceledException) when (terminal.Interruption.IsCancellationRequested)
        {
            terminal.Note("qmax: interrupted");
            return ExitCode.Interrupted;
        }
        catch (Exception error)
        {
            var cause = error is AggregateException { InnerException: { } inner } ? inner : error;
            var expected = cause is InputException or IOException or UnauthorizedAccessException or OutOfMemoryException;
            terminal.Note(expected ? $"qmax: {cause.Message}" : $"qmax: internal error ({cause.GetType().Name}): {cause.Message}");
            if (Environment.GetEnvironmentVariable("QMAX_DEBUG") is not null)
            {
                terminal.Error.WriteLine(error);
            }

            return expected ? ExitCode.BadInput : ExitCode.InternalError;
        }
    }

    /// <exception cref="InputException">The arguments do not fit the command.</exception>
    public static ParseResult Parse(Command command, IReadOnlyList<string> args)
    {
        // A file name may start with '@', so response files are off.
        var parsed = command.Parse(args.Count == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        return parsed.Errors.Count == 0 ? parsed : throw new InputException($"{parsed.Errors[0].Message} See --help.");
    }

    /// <summary>Given the name of a command, builds that one alone, which saves start-up time.</summary>
    public static RootCommand CreateRoot(Terminal terminal, string? first = null)
    {
        (string Name, Func<Terminal, Command> Create)[] commands =
        [
            ("solve", SolveCommand.Create),
            ("score", ScoreCommand.Create),
            ("verify", VerifyCommand.Create),
            ("fit", FitCommand.Create),
            ("describe", DescribeCommand.Create),
            ("generate", GenerateCommand.Create),
            ("convert", ConvertCommand.Create),
            ("export", ExportCommand.Create),
            ("campaign", CampaignCommand.Create),
        ];
        var root = new RootCommand("Finds the partition of highest modularity of a network, and proves it.");
        var isNamed = Array.Exists(commands, command => command.Name == first);
        foreach (var (name, create) in commands)
        {
            if (!isNamed || name == first)
            {
                root.Add(create(terminal));
            }
        }

        HelpExamples.AddTo(root);
        return root;
    }
}
