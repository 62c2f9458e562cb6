using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>
/// The checker that is proven in Lean, beside qmax verify. Times are those of the whole process. A certificate that either
/// rejects ends the suite.
/// </summary>
internal static class VerifiedSuite
{
    private static readonly string Checker = Path.Combine(Bench.Root, "checker", ".lake", "build", "bin", "qmax-check");

    public static void Run(Bench bench)
    {
        if (!File.Exists(Checker))
        {
            throw new InputException("there is no qmax-check: build it with .ci/lean");
        }

        var (certificate, proof) = (bench.Scratch("certificate"), bench.Scratch("proof.txt"));
        var table = new Table("Network", "Status", "Export", "qmax verify", "qmax-check", "Its memory", "Ratio");
        List<double> ratios = [];
        foreach (var network in bench.Networks("all"))
        {
            var run = bench.Solve(network, 1, "--time-limit", bench.TimeLimit(60), "--certificate", certificate);
            string[] verifying = ["verify", network.Path, certificate, .. network.Options];
            var ours = bench.Qmax(verifying);
            bench.Qmax([.. verifying, "--export", proof]);
            var lean = bench.Run(Checker, proof);
            ratios.Add(lean.Seconds / ours.Seconds);
            table.Row(
                network.Name,
                run.Status,
                Table.Figure(new FileInfo(proof).Length / 1e6, "0.0", " MB"),
                Table.Time(ours.Seconds),
                Table.Time(lean.Seconds),
                Table.Memory(lean.PeakMegabytes),
                Table.Ratio(ratios[^1]));
        }

        new Table("Certificates", "Median ratio", "Highest")
            .Row($"{ratios.Count}", Table.Ratio(Table.Median(ratios)), Table.Ratio(ratios.Max()));
    }
}
