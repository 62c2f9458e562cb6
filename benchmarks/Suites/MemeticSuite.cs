using Qmax.Benchmarks.Harness;
using Qmax.Benchmarks.Peers;

namespace Qmax.Benchmarks.Suites;

/// <summary>Every method gets the same time limit. The peers run on one thread.</summary>
internal static class MemeticSuite
{
    public static void Run(Bench bench)
    {
        var networks = bench.Networks("roget-main,p2p-Gnutella08,email,power,PGPgiantcompo,as-22july06,astro-ph,cond-mat-2005");
        var limit = bench.TimeLimit(10);
        var table = new Table("Network", "Seed", "Reference", "qmax memetic", "− reference", "Reached after", "leidenalg restarts − qmax", "VieClus − qmax");
        foreach (var network in networks)
        {
            var peers = new PeerSet(bench, network);
            foreach (var seed in bench.Repeat(1, seed => seed))
            {
                var ours = bench.Solve(network, seed, "--method", "memetic", "--time-limit", limit);
                table.Row(
                    network.Name,
                    Table.Figure(seed, "0"),
                    Table.Value(network.Reference),
                    Table.Value(ours.Value),
                    Table.Difference(ours.Value - network.Reference),
                    Table.Time(ours.SecondsTo(network.Target)),
                    Table.Difference(peers.LeidenalgRestarts(seed, limit)?.Value - ours.Value),
                    Table.Difference(peers.VieClus(seed, limit)?.Value - ours.Value));
            }
        }
    }
}
