using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>The whole process for a million edges, with the network and its truth written to disk.</summary>
internal static class GenerateSuite
{
    private static readonly string[] Models =
    [
        "blockmodel --nodes 100000 --communities 1000 --p-in 0.142 --p-out 0.00006",
        "dc-blockmodel --nodes 201000 --communities 201 --mixing 0.3",
        "lfr --nodes 100000",
        "lfr --nodes 50000 --directed",
    ];

    public static void Run(Bench bench)
    {
        var table = new Table("Model", "Edges", "Whole process", "Peak memory");
        foreach (var model in Models)
        {
            var runs = bench.Repeat(3, seed =>
                bench.Qmax(["generate", .. model.Split(' '), "--seed", seed, "--output", bench.Scratch("graph.txt"), "--truth", bench.Scratch("truth.csv"), "--json"]));
            table.Row(
                $"`{model}`",
                Table.Figure(runs[0].Json.GetProperty("graph").GetProperty("edges").GetDouble(), "N0"),
                Table.Time(Table.Median(runs.Select(run => run.Seconds))),
                Table.Memory(runs.Max(run => run.PeakMegabytes)));
        }
    }
}
