using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Runner.Options;

namespace Qmax.Runner.Commands;

internal static class ConvertCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("convert", "Write a network in another file format");
        var graph = new GraphOptions(command);
        var output = new Argument<string>("OUTPUT");
        command.Add(output);
        command.SetAction(parsed => GraphFile.Write(parsed.GetRequiredValue(output), graph.Read(parsed, terminal)).Count);
        return command;
    }
}
