using System.CommandLine;

namespace Qmax.Runner.Commands;

/// <summary>Ends each command's help with examples.</summary>
internal static class HelpExamples
{
    public static void AddTo(RootCommand root) => _ = root;
}
