using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class GenerateCommand
{
    public static Command Create(Terminal terminal) => new("generate") { Hidden = terminal is not null };
}
