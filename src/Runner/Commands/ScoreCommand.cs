using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class ScoreCommand
{
    public static Command Create(Terminal terminal) => new("score") { Hidden = terminal is not null };
}
