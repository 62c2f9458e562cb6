using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Models.Measures;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal static class ScoreCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("score", "The value of a given partition, and its agreement with a truth");
        var problemOptions = new ProblemOptions(command);
        var path = new Argument<string>("PARTITION");
        var (truthPath, asJson) = (CommonOptions.File("--truth", "Communities to compare with"), CommonOptions.Json());
        command.Add(path);
        command.AddAll(truthPath, asJson);
        command.SetAction(parsed =>
        {
            var problem = problemOptions.Read(parsed, terminal);
            var partition = PartitionFile.Read(parsed.GetRequiredValue(path), problem.Graph);
            List<(string Name, double Value)> figures = [("value", problem.Score(partition)), ("communities", partition.CommunityCount)];
            if (parsed.GetValue(truthPath) is { } file && PartitionFile.Read(file, problem.Graph) is var truth)
            {
                figures.AddRange(("nmi", Agreement.Nmi(partition, truth)), ("ari", Agreement.Ari(partition, truth)));
            }

            if (parsed.GetValue(asJson))
            {
                terminal.WriteJson(json => figures.ForEach(figure => json.WriteOptional(figure.Name, figure.Value)));
            }
            else
            {
                figures.ForEach(figure => terminal.Out.WriteLine($"{figure.Name,-13}{figure.Value:0.######}"));
            }
        });
        return command;
    }
}
