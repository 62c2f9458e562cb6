using System.CommandLine;
using BenchmarkDotNet.Configs;
using BenchmarkDotNet.Jobs;
using BenchmarkDotNet.Running;
using BenchmarkDotNet.Toolchains.InProcess.Emit;
using Qmax.Benchmarks.Harness;
using Qmax.Benchmarks.Suites;

if (args is ["kernels", .. var rest])
{
    // In this process, so that the solution is not built a second time.
    var config = DefaultConfig.Instance.AddJob(Job.ShortRun.WithToolchain(InProcessEmitToolchain.Instance).AsDefault());
    return BenchmarkSwitcher.FromAssembly(typeof(Program).Assembly).Run(rest is [] ? ["--filter", "*"] : rest, config).Any(summary => summary.HasCriticalValidationErrors) ? 1 : 0;
}

var root = new RootCommand("Runs qmax beside its peers and prints Markdown tables")
{
    new Command("kernels", "BenchmarkDotNet on the inner loops; takes its arguments, such as --filter '*Pass*'"),
};
Bench.AddOptions(root);
foreach (var suite in Suite.All)
{
    var command = new Command(suite.Name, suite.Summary);
    command.SetAction(parsed =>
    {
        using var bench = new Bench(parsed);
        suite.Run(bench);
    });
    root.Add(command);
}

try
{
    return root.Parse(args).Invoke(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (InputException error)
{
    Console.Error.WriteLine($"error: {error.Message}");
    return 2;
}
