using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class DescribeCommand
{
    public static Command Create(Terminal terminal) => new("describe") { Hidden = terminal is not null };
}
