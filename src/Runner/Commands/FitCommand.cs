using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class FitCommand
{
    public static Command Create(Terminal terminal) => new("fit") { Hidden = terminal is not null };
}
