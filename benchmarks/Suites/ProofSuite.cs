using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>The default method on each network, a row a seed. Times are those of the whole process.</summary>
internal static class ProofSuite
{
    private static readonly string[] SolveHeadings =
        ["Network", "Status", "Value", "− reference", "Bound", "Gap", "Time", "Peak memory"];

    private static readonly string[] CheckHeadings = ["Certificate", "Verified bound", "Verify time", "Verify ÷ solve"];

    public static void Run(Bench bench) => Prove(bench, bench.Networks("all"));

    public static void Multicut(Bench bench) => Prove(bench, bench.Networks("all", "multicut", "--objective pairs"));

    public static void LargeClusterEditing(Bench bench) =>
        Prove(bench, bench.Networks("all", "cluster-editing-large", "--objective cluster-editing"));

    /// <summary>LFR networks with the generator's defaults, and its seeds 1 to 3.</summary>
    public static void RunPlanted(Bench bench)
    {
        (int Nodes, double Mixing)[] kinds = [(5000, 0.1), (5000, 0.3), (5000, 0.5), (100_000, 0.3)];
        Prove(bench, kinds.SelectMany(kind => Enumerable.Range(1, 3).Select(seed => Generate(kind.Nodes, kind.Mixing, seed))));

        Network Generate(int nodes, double mixing, int seed)
        {
            var network = new Network(bench.Scratch($"lfr-{nodes}-{(int)(100 * mixing)}-{seed}.txt"), []);
            bench.Qmax("generate", "lfr", "--nodes", nodes, "--mixing", mixing, "--seed", seed, "--output", network.Path);
            return network;
        }
    }

    private static void Prove(Bench bench, IEnumerable<Network> networks)
    {
        var certificate = bench.Scratch("certificate");
        var checkHeadings = bench.Certify ? CheckHeadings : [];
        var table = new Table([.. SolveHeadings, .. checkHeadings]);
        foreach (var network in networks)
        {
            foreach (var seed in bench.Repeat(1, seed => seed))
            {
                string[] certify = bench.Certify ? ["--certificate", certificate] : [];
                var run = bench.Solve(network, seed, ["--time-limit", bench.TimeLimit(60), .. certify]);
                table.Row(
                [
                    network.Name,
                    run.Status,
                    Table.Value(run.Value),
                    Table.Difference(run.Value - network.Reference),
                    Table.Value(run.Bound),
                    run.Gap is > 0 and < 5e-6 ? "<0.001%" : Table.Figure(run.Gap * 100, "0.###", "%"),
                    Table.Time(run.Process.Seconds),
                    Table.Memory(run.Process.PeakMegabytes),
                    .. bench.Certify ? Verify(bench, network, certificate, run) : [],
                ]);
            }
        }
    }

    /// <summary>A certificate that fails ends the suite, since qmax then exits with an error.</summary>
    private static string[] Verify(Bench bench, Network network, string certificate, Solved run)
    {
        var check = bench.Qmax(["verify", network.Path, certificate, .. network.Options, "--json"]);
        var kilobytes = new FileInfo(certificate).Length / 1024.0;
        File.Delete(certificate);
        return
        [
            Table.Figure(kilobytes, "0", " kB"),
            Table.Value(check.Json.GetProperty("bound").GetDouble()),
            Table.Time(check.Seconds),
            Table.Ratio(check.Seconds / run.Process.Seconds),
        ];
    }
}
