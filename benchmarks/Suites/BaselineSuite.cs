using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>The spectral method and DiMod's three baselines. Peak memory shows that none holds a dense matrix.</summary>
internal static class BaselineSuite
{
    public static void Run(Bench bench)
    {
        var table = new Table("Network", "Method", "Modularity", "− reference", "Whole process", "Peak memory");
        foreach (var network in bench.Networks("karate,celegansneural,roget-main,astro-ph"))
        {
            foreach (var method in new[] { "spectral", "greedy", "extremal", "tabu" })
            {
                var runs = bench.Repeat(3, seed => bench.Solve(network, seed, "--method", method, "--time-limit", bench.TimeLimit(60)));
                var value = runs.Average(run => run.Value);
                table.Row(
                    network.Name,
                    method,
                    Table.Value(value),
                    Table.Difference(value - network.Reference),
                    Table.Time(Table.Median(runs.Select(run => run.Process.Seconds))),
                    Table.Memory(runs.Max(run => run.Process.PeakMegabytes)));
            }
        }
    }
}
