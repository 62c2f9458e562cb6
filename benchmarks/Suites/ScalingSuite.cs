using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>Two LFR networks that differ only in their number of nodes.</summary>
internal static class ScalingSuite
{
    private const int MeanDegree = 20;

    public static void Run(Bench bench)
    {
        var table = new Table("Edges", "Modularity", "Reading", "Leiden", "÷ first", "Whole process", "÷ first", "Peak memory");
        (double Method, double Process)? first = null;
        foreach (var edges in new[] { 1_000_000, 10_000_000 })
        {
            var network = new Network(bench.Scratch("generated.txt"), []);
            bench.Qmax("generate", "lfr", "--nodes", 2 * edges / MeanDegree, "--average-degree", MeanDegree, "--mixing", 0.3, "--seed", 1, "--output", network.Path);
            var runs = bench.Repeat(3, seed => bench.Solve(network, seed, "--method", "leiden", "--time-limit", bench.TimeLimit(600)));
            var (method, process) = (Table.Median(runs.Select(run => run.SolveSeconds)), Table.Median(runs.Select(run => run.Process.Seconds)));
            first ??= (method, process);
            table.Row(
                Table.Figure(runs[0].Json.GetProperty("graph").GetProperty("edges").GetDouble(), "N0"),
                Table.Value(runs.Average(run => run.Value)),
                Table.Time(Table.Median(runs.Select(run => run.ReadSeconds))),
                Table.Time(method),
                Table.Ratio(method / first.Value.Method),
                Table.Time(process),
                Table.Ratio(process / first.Value.Process),
                Table.Memory(runs.Max(run => run.Process.PeakMegabytes)));
        }
    }
}
