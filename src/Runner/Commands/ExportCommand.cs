using System.CommandLine;
using Qmax.Runner.Options;
using Qmax.Runner.Output;
using Qmax.Solvers.Formulations;

namespace Qmax.Runner.Commands;

internal sealed class ExportCommand
{
    private readonly Command _command = new("export", "Write the problem as an LP or MPS model, for another solver");
    private readonly ProblemOptions _problem;
    private readonly Option<string> _formulation = new("--formulation") { Description = "A binary for each node and module, or for each pair [default: clique]", HelpName = "dimod|clique" };
    private readonly Option<int?> _modules = CommonOptions.Count("--modules", "Modules in the formulation dimod [default: chosen from the data]");
    private readonly Option<string> _output = CommonOptions.File("--output", "The model to write: .lp or .mps");
    private readonly Option<bool> _json = CommonOptions.Json();

    private ExportCommand()
    {
        _problem = new ProblemOptions(_command);
        _output.Required = true;
        _command.AddAll(_formulation, _modules, _output, _json);
    }

    public static Command Create(Terminal terminal)
    {
        var export = new ExportCommand();
        export._command.SetAction(parsed => export.Run(parsed, terminal));
        return export._command;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var (path, modules, name) = (parsed.GetRequiredValue(_output), parsed.GetValue(_modules), parsed.GetValue(_formulation) ?? "clique");
        var formulation = name switch
        {
            "clique" => Formulation.Clique,
            "dimod" => Formulation.DiMod,
            _ => throw new InputException($"unknown formulation '{name}': choose from dimod, clique"),
        };
        ModelFile.Validate(path, formulation, modules);
        var problem = _problem.Read(parsed, terminal);
        var written = ModelFile.Write(path, problem, formulation, modules, terminal.Interruption);
        foreach (var note in written.Notes)
        {
            terminal.Remark(note);
        }

        if (parsed.GetValue(_json))
        {
            terminal.WriteJson(json =>
            {
                json.WriteString("formulation", name);
                json.WriteNumber("variables", written.Variables);
                json.WriteNumber("rows", written.Rows);
                json.WriteGraph(problem.Graph);
            });
        }
        else
        {
            terminal.Note(FormattableString.Invariant($"Wrote {path}: {written.Variables:N0} variables, {written.Rows:N0} rows"));
        }

        return ExitCode.Success;
    }
}
