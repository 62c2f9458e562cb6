using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal) => new("convert") { Hidden = terminal is not null };
}
