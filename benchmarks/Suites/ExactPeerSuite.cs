using Qmax.Benchmarks.Harness;
using Qmax.Benchmarks.Peers;

namespace Qmax.Benchmarks.Suites;

/// <summary>Both times are those of the whole process. igraph takes seconds to hours, so it runs once.</summary>
internal static class ExactPeerSuite
{
    public static void Run(Bench bench)
    {
        var networks = bench.Networks("lesmis_unit");
        var table = new Table("Network", "qmax status", "qmax value", "qmax median time", "igraph value", "igraph time", "Time ÷ qmax's");
        foreach (var network in networks)
        {
            var runs = bench.Repeat(5, seed => bench.Solve(network, seed, "--time-limit", bench.TimeLimit(60)));
            var seconds = Table.Median(runs.Select(run => run.Process.Seconds));
            var peer = new PeerSet(bench, network).IgraphExact();
            var status = string.Join(", ", runs.Select(run => run.Status).Distinct());
            table.Row(network.Name, status, Table.Value(runs.Min(run => run.Value)), Table.Time(seconds), Table.Value(peer?.Value), Table.Time(peer?.Seconds), Table.Ratio(peer?.Seconds / seconds));
        }
    }
}
