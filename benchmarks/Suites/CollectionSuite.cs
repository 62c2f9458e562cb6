using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>
/// Proves each instance of a published collection from its own file. Times are those of the whole process. With a
/// certificate, a proof counts once that is verified.
/// </summary>
internal static class CollectionSuite
{
    /// <summary>KaPoCE's published times are from another machine.</summary>
    public static void ClusterEditing(Bench bench) => Run(bench, "cluster-editing", seconds: 10, certify: true, peer: "KaPoCE");

    /// <summary>So are Gurobi's.</summary>
    public static void Districts(Bench bench) => Run(bench, "districts", seconds: 600, bench.Certify, peer: "Gurobi");

    public static void CpLib(Bench bench) => Run(bench, "cp-lib", seconds: 10, bench.Certify);

    public static void TwoMode(Bench bench) => Run(bench, "two-mode", seconds: 5, certify: true);

    private static void Run(Bench bench, string folder, double seconds, bool certify, string? peer = null)
    {
        var networks = bench.Networks("all", folder);
        var certificate = bench.Scratch("certificate");
        string[] writing = certify ? ["--certificate", certificate] : [];
        string[] elsewhere = peer is null ? [] : [$"{peer}, elsewhere"];
        var table = new Table(
            ["Instance", "Reference", "Status", "Value", "− reference", "Gap", "Reference reached", "Time", "Verified", .. elsewhere]);
        List<(Network Network, Solved Run, bool IsProven)> runs = [];
        foreach (var network in networks)
        {
            var run = bench.Solve(network, 1, ["--time-limit", bench.TimeLimit(seconds), .. writing]);
            string[] verifying = ["verify", network.Path, certificate, .. network.Options, "--json"];
            var check = certify ? bench.Qmax(verifying) : null;
            var isProven = run.Status == "optimal" && check?.Json.GetProperty("optimal").GetBoolean() != false;
            runs.Add((network, run, isProven));
            table.Row(
                network.Name,
                network.IsOptimal ? "optimal" : "best known",
                isProven ? "proven" : "open",
                Table.Figure(run.Value, "0.######"),
                Table.Figure(run.Value - network.Reference, "+0.######;−0.######;0"),
                Table.Figure(run.Gap * 100, "0.###", "%"),
                Table.Time(run.SecondsTo(network.Target)),
                Table.Time(run.Process.Seconds),
                Table.Time(check?.Seconds),
                Table.Time(network.PeerSeconds));
        }

        var summary = new Table("Reference", "Instances", "Proven", "Below it", "Above it", "Median proof", "Longest");
        foreach (var kind in runs.GroupBy(run => run.Network.IsOptimal))
        {
            double[] times = [.. kind.Where(run => run.IsProven).Select(run => run.Run.Process.Seconds)];
            summary.Row(
                kind.Key ? "optimal" : "best known",
                $"{kind.Count()}",
                $"{times.Length}",
                $"{kind.Count(run => run.Run.Value < run.Network.Target)}",
                $"{kind.Count(run => run.Run.Value > run.Network.Reference + 1e-6)}",
                Table.Time(times.Length > 0 ? Table.Median(times) : null),
                Table.Time(times.Length > 0 ? times.Max() : null));
        }
    }
}
