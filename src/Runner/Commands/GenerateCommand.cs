using System.CommandLine;
using Qmax.Models.Formats;
using Qmax.Models.Generators;
using Qmax.Runner.Options;
using Qmax.Runner.Output;

namespace Qmax.Runner.Commands;

internal sealed class GenerateCommand
{
    private readonly Command _command = new("generate", "Make a benchmark network with planted communities");
    private readonly Option<string> _output = CommonOptions.File("--output", "Write the network, in the format of the extension (required)");
    private readonly Option<string> _truth = CommonOptions.File("--truth", "Write the planted communities as CSV node,community");
    private readonly Option<string> _expected = CommonOptions.File("--expected", "Write each node's expected and sampled degrees as CSV");
    private readonly Option<int> _swaps = new("--swaps") { Description = "Swaps to try for each edge", HelpName = "N", DefaultValueFactory = _ => Rewiring.DefaultSwaps };
    private readonly Option<int> _seed = CommonOptions.Seed();
    private readonly Option<bool> _json = CommonOptions.Json();
    private readonly ModelOptions[] _models = [.. ModelOptions.All()];
    private readonly GraphOptions _original;

    private GenerateCommand()
    {
        foreach (var (command, _) in _models)
        {
            command.AddAll(command.Options.Any(option => option.Name == "--sampler") ? [_output, _truth, _expected, _seed, _json] : [_output, _truth, _seed, _json]);
            _command.Add(command);
        }

        var rewire = new Command("rewire", "A given graph, randomised with its degrees kept");
        rewire.AddAll(_swaps, _output, _seed, _json);
        _original = new GraphOptions(rewire);
        _command.Add(rewire);
    }

    public static Command Create(Terminal terminal)
    {
        var generate = new GenerateCommand();
        foreach (var command in generate._command.Subcommands.Append(generate._command))
        {
            command.SetAction(parsed => generate.Run(parsed, terminal));
        }

        return generate._command;
    }

    /// <summary>
    /// Checks the arguments that follow <c>generate</c>, the model's name first, without touching a file, so that campaigns share
    /// its options. They need no <c>--output</c>. Returns the model, or null for <c>rewire</c>, which has no truth.
    /// </summary>
    public static GraphModel? Validate(IReadOnlyList<string> args)
    {
        var generate = new GenerateCommand();
        return args is [var name, ..] && generate._command.Subcommands.Any(command => command.Name == name)
            ? generate.Validate(CommandLine.Parse(generate._command, args))
            : throw generate.NoModel(args is [var unknown, ..] ? $"unknown model '{unknown}'" : "no model");
    }

    private InputException NoModel(string cause) => new($"{cause}: choose from {string.Join(", ", _command.Subcommands.Select(command => command.Name))}");

    private GraphModel? Validate(ParseResult parsed)
    {
        if (parsed.CommandResult.Command == _command)
        {
            throw NoModel("no model");
        }

        var model = _models.FirstOrDefault(options => options.Command == parsed.CommandResult.Command)?.Read(parsed);
        model?.Validate();
        if (model is null)
        {
            _original.ToReadOptions(parsed);
            Parameter.AtLeast("swaps", parsed.GetValue(_swaps), 0);
        }

        return model;
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        var model = Validate(parsed);
        var output = parsed.GetValue(_output) ?? throw new InputException("generate needs --output FILE");
        var truth = parsed.GetValue(_truth);
        FormatNames.ToWrite(output, null);
        OutputPaths.Check([output, truth, parsed.GetValue(_expected)], model is null ? _original.Path(parsed) : null);
        if (truth is not null)
        {
            PartitionFile.CheckWritable(truth);
        }

        var planted = model?.Generate(parsed.GetValue(_seed), terminal.Interruption);
        var graph = planted?.Graph ?? Rewiring.Rewire(_original.Read(parsed, terminal), parsed.GetValue(_seed), parsed.GetValue(_swaps), terminal.Interruption);
        foreach (var warning in GraphFile.Write(output, graph))
        {
            terminal.Remark(warning);
        }

        var summary = new GenerateSummary(parsed.CommandResult.Command.Name, graph, planted, model is BlockmodelBase blocks ? blocks.Expect() : null);
        if (truth is not null && planted!.Cover is { } cover)
        {
            CoverFile.Write(truth, graph, cover);
        }
        else if (truth is not null)
        {
            PartitionFile.Write(truth, graph, planted!.Truth);
        }

        if (parsed.GetValue(_expected) is { } expected)
        {
            summary.WriteDegrees(expected);
        }

        summary.Print(terminal, parsed.GetValue(_json));
        return ExitCode.Success;
    }
}
