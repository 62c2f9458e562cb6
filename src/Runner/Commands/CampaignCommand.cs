using System.CommandLine;
using Qmax.Runner.Campaigns;
using Qmax.Runner.Campaigns.Definition;
using Qmax.Runner.Campaigns.Execution;
using Qmax.Runner.Campaigns.Records;
using Qmax.Runner.Campaigns.Scheduling;
using Qmax.Runner.Campaigns.Slurm;
using Qmax.Runner.Options;
using Qmax.Runner.Reports.Campaigns;

namespace Qmax.Runner.Commands;

internal sealed class CampaignCommand(Terminal terminal)
{
    private readonly Argument<string> _file = new("FILE") { Description = "The campaign file, in TOML" };
    private readonly Argument<string[]> _files = new("FILE") { Description = "Campaign files with a table [schedule]", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> _executor = new("--executor") { Description = "Where runs are done [default: local]", HelpName = "local|slurm" };
    private readonly Option<int?> _jobs = CommonOptions.Count("--jobs", "Local runs at a time [default: what the cores and the memory hold]");
    private readonly Option<bool> _retry = new("--retry-failed") { Description = "Do failed runs again" };
    private readonly Option<bool> _noWait = new("--no-wait") { Description = "Submit to Slurm and return" };
    private readonly Option<bool> _list = new("--list") { Description = "List every run, with its ID and state" };
    private readonly Option<string> _round = new("--round") { Description = "A scheduled round: the name of its folder, or latest", HelpName = "NAME" };
    private readonly Option<int?> _rounds = CommonOptions.Count("--rounds", "Stop after this many rounds [default: never]");
    private readonly Option<bool> _json = CommonOptions.Json();

    public static Command Create(Terminal terminal) => new CampaignCommand(terminal).Build();

    private static Command With(Command command, Func<ParseResult, int> action)
    {
        command.SetAction(action);
        return command;
    }

    private static int? Positive(ParseResult parsed, Option<int?> option) =>
        parsed.GetValue(option) is < 1 ? throw new InputException($"{option.Name} must be at least 1") : parsed.GetValue(option);

    private Command Build()
    {
        var (folder, batch, task) = (new Argument<string>("FOLDER"), new Argument<string>("BATCH"), new Argument<int>("INDEX"));
        return new Command("campaign", "Benchmark campaigns: instances, methods, settings and seeds from one file")
        {
            With(new("run", "Do the runs that are missing or changed") { _file, _executor, _jobs, _retry, _noWait, _json }, Run),
            With(new("status", "Count what is done, failed, running and left") { _file, _list, _round, _json }, Status),
            With(new("report", "Write tables and a page, and check the runs against each other") { _file, _round, _json }, Report),
            With(new("schedule", "Keep running, and start a round whenever a campaign's schedule says") { _files, _executor, _jobs, _rounds }, Schedule),
            With(new("work", "One run, for the runner that started it") { Arguments = { folder }, Hidden = true }, parsed => Worker.Serve(parsed.GetRequiredValue(folder), terminal)),
            With(new("task", "One task of a Slurm array") { Arguments = { folder, batch, task }, Hidden = true }, parsed =>
            {
                SlurmExecutor.RunTaskAsync(new RunStore(parsed.GetRequiredValue(folder)), parsed.GetRequiredValue(batch), parsed.GetRequiredValue(task), terminal).GetAwaiter().GetResult();
                return ExitCode.Success;
            }),
        };
    }

    private Func<Campaign, IExecutor> Executor(ParseResult parsed)
    {
        var (jobs, wait) = (Positive(parsed, _jobs), !parsed.GetValue(_noWait));
        return parsed.GetValue(_executor) switch
        {
            null or "local" => wait ? campaign => new LocalExecutor(jobs ?? campaign.Jobs) : throw new InputException("--no-wait needs --executor slurm"),
            "slurm" => jobs is null ? campaign => new SlurmExecutor(campaign.Slurm, wait) : throw new InputException("--jobs is for local runs: set slurm.max-queued instead"),
            var other => throw new InputException($"unknown executor '{other}': choose from local, slurm"),
        };
    }

    private int Run(ParseResult parsed)
    {
        var (executor, campaign) = (Executor(parsed), CampaignFile.Read(parsed.GetRequiredValue(_file)));
        var store = new RunStore(campaign.Output);
        try
        {
            var executed = CampaignRunner.CompleteAsync(campaign.Work, store, executor(campaign), parsed.GetValue(_retry), terminal).GetAwaiter().GetResult();
            var status = new CampaignStatus(campaign, store) { Executed = executed };
            status.Print(terminal, parsed.GetValue(_json));
            return status.HasFailures ? ExitCode.CheckFailed : ExitCode.Success;
        }
        catch (OperationCanceledException) when (terminal.Interruption.IsCancellationRequested)
        {
            new CampaignStatus(campaign, store).Print(terminal, parsed.GetValue(_json));
            terminal.Note("qmax: interrupted; finished runs and submitted tasks are kept, and the same command continues");
            return ExitCode.Interrupted;
        }
    }

    private int Status(ParseResult parsed)
    {
        var campaign = CampaignFile.Read(parsed.GetRequiredValue(_file));
        var store = Round.Find(campaign, parsed.GetValue(_round))?.Store ?? new RunStore(campaign.Output);
        new CampaignStatus(campaign, store) { ListsRuns = parsed.GetValue(_list) }.Print(terminal, parsed.GetValue(_json));
        return ExitCode.Success;
    }

    private int Report(ParseResult parsed)
    {
        var campaign = CampaignFile.Read(parsed.GetRequiredValue(_file));
        var report = CampaignReport.Write(campaign, Round.Find(campaign, parsed.GetValue(_round)));
        report.Print(terminal, parsed.GetValue(_json));
        return report.Conflicts.Count > 0 ? ExitCode.CheckFailed : ExitCode.Success;
    }

    private int Schedule(ParseResult parsed)
    {
        using var service = new ScheduleService(parsed.GetRequiredValue(_files), Executor(parsed), Positive(parsed, _rounds), terminal);
        service.StartAsync(terminal.Interruption).GetAwaiter().GetResult();
        service.ExecuteTask!.GetAwaiter().GetResult();
        return service.HasFindings ? ExitCode.CheckFailed : ExitCode.Success;
    }
}
