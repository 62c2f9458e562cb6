using System.Diagnostics;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;
using Qmax.Runner.Commands;
using Qmax.Runner.Hosting;

var started = Stopwatch.GetTimestamp();

// The empty builder reads no configuration and starts no logger, which halves the start-up time.
var builder = Host.CreateEmptyApplicationBuilder(new HostApplicationBuilderSettings { DisableDefaults = true });
builder.Services.Configure<HostOptions>(options => options.ShutdownTimeout = Timeout.InfiniteTimeSpan);
builder.Services.AddHostedService(services =>
{
    var lifetime = services.GetRequiredService<IHostApplicationLifetime>();
    var terminal = new Terminal(Console.Out, Console.Error, !Console.IsErrorRedirected, started, lifetime.ApplicationStopping);
    return new CommandService(args, terminal, lifetime);
});

using var host = builder.Build();
await host.RunAsync();
