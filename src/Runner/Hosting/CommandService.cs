using Microsoft.Extensions.Hosting;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Hosting;

/// <summary>Runs the command. The host turns Ctrl-C and SIGTERM into cancellation, and waits until the result is written.</summary>
internal sealed class CommandService(string[] args, Terminal terminal, IHostApplicationLifetime lifetime) : BackgroundService
{
    // The command runs even if the stop comes first, so that there is always an answer and an exit code.
    protected override Task ExecuteAsync(CancellationToken stoppingToken) => Task.Factory.StartNew(
        () =>
        {
            Environment.ExitCode = CommandLine.Run(args, terminal);
            lifetime.StopApplication();
        },
        CancellationToken.None,
        TaskCreationOptions.LongRunning,
        TaskScheduler.Default);
}
