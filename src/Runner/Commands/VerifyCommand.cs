using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal) => new("verify") { Hidden = terminal is not null };
}
