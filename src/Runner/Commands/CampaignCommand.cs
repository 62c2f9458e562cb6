using System.CommandLine;

namespace Qmax.Runner.Commands;

internal static class CampaignCommand
{
    public static Command Create(Terminal terminal) => new("campaign") { Hidden = terminal is not null };
}
