using System.Reflection;

namespace Qmax.Runner.Campaigns.Execution;

/// <summary>The words that start this program again.</summary>
internal static class SelfCommand
{
    public static IReadOnlyList<string> Words { get; } = Find();

    private static string[] Find()
    {
        var (self, process) = (typeof(SelfCommand).Assembly, Environment.ProcessPath);
        return Path.GetFileNameWithoutExtension(process) == "dotnet" ? [process!, self.Location]
            : process is not null && Assembly.GetEntryAssembly() == self ? [process]
            : ["dotnet", self.Location];
    }
}
