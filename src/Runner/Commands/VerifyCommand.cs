using System.CommandLine;
using Qmax.Models.Certificates;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal static class VerifyCommand
{
    public static Command Create(Terminal terminal)
    {
        var command = new Command("verify", "Check a certificate in exact arithmetic, without a solver");
        var graph = new GraphOptions(command);
        var path = new Argument<string>("CERTIFICATE") { Description = "A file from solve --certificate" };
        var objective = new Option<string>("--objective") { Description = "Reject a certificate for another objective", HelpName = "NAME" };
        var resolution = new Option<double?>("--resolution") { Description = "Reject a certificate for another resolution", HelpName = "G" };
        var json = CommonOptions.Json();
        command.Add(path);
        command.AddAll(objective, resolution, json);
        command.SetAction(parsed =>
        {
            var certificate = Certificate.Read(parsed.GetRequiredValue(path));
            var result = certificate.Verify(graph.Read(parsed, terminal), terminal.Interruption);
            if (result.IsValid && ((parsed.GetValue(objective) ?? result.Objective) != result.Objective || (parsed.GetValue(resolution) ?? result.Resolution) != result.Resolution))
            {
                result = new Verification { Failure = $"it is for {Subject(result)}" };
            }

            Print(terminal, result, parsed.GetValue(json));
            return result.IsValid ? ExitCode.Success : ExitCode.CheckFailed;
        });
        return command;
    }

    private static string Subject(Verification result) => FormattableString.Invariant($"the objective {result.Objective} at resolution {result.Resolution}");

    private static string[] Rules(PartitionConstraints rules) =>
    [
        .. new (string Name, int? Number)[]
        {
            ("must-link pairs", rules.MustLink.Count), ("cannot-link pairs", rules.CannotLink.Count),
            ("max-communities", rules.MaxCommunities), ("min-size", rules.MinSize), ("max-size", rules.MaxSize),
        }.Where(rule => rule.Number > 0).Select(rule => $"{rule.Name} {rule.Number}"),
    ];

    private static void Print(Terminal terminal, Verification result, bool asJson)
    {
        var gap = TracePoint.RelativeGap(result.Value, result.Bound);
        if (!result.IsValid)
        {
            terminal.Note($"qmax: the certificate is rejected: {result.Failure}");
        }

        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.WriteBoolean("valid", result.IsValid);
                json.WriteOptional("value", result.Value);
                json.WriteOptional("bound", result.Bound);
                json.WriteOptional("gap", gap);
                json.WriteBoolean("optimal", result.IsOptimal);
                json.WriteString("objective", result.Objective);
                json.WriteOptional("resolution", result.Resolution);
                json.WriteBoolean("constrained", result.Constraints is { IsEmpty: false });
                json.WriteString("failure", result.Failure);
            });
        }
        else if (result.IsValid)
        {
            terminal.Out.WriteLine($"valid    {(result.IsOptimal ? "the partition is optimal" : "the gap is proven")} for {Subject(result)}");
            if (Rules(result.Constraints!) is { Length: > 0 } rules)
            {
                terminal.Out.WriteLine($"under    {string.Join(", ", rules)}");
            }

            terminal.Out.WriteLine($"value    {Figures.Value(result.Value)}");
            terminal.Out.WriteLine($"bound    {Figures.Value(result.Bound)}");
            terminal.Out.WriteLine($"gap      {Figures.Gap(gap)}");
        }
    }
}
