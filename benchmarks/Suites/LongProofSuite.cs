using System.Diagnostics;
using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>Proofs that are saved, stopped and spread. Each process has one thread and writes a certificate.</summary>
internal static class LongProofSuite
{
    private const int PiecesInWhole = 5;

    /// <summary>
    /// A proof without a checkpoint, with one, and in pieces of a fifth of its time, every second of which is killed
    /// at a random moment. Times are those of the whole processes. For the work, each process counts without the time
    /// of one that has no time to solve; restoring, saving and all that a kill loses stay in.
    /// </summary>
    public static void InPieces(Bench bench)
    {
        var table = new Table(
            "Network", "Seed", "Plain", "Saving ÷ plain", "Pieces", "Killed", "Their time ÷ plain", "Their work ÷ plain");
        foreach (var network in bench.Networks("celegans_metabolic"))
        {
            foreach (var seed in bench.Repeat(3, seed => seed))
            {
                var plain = Prove(bench, network, seed).Seconds;
                var saving = CostOfSaving(bench, network, seed);
                var (seconds, pieces) = ProveInPieces(bench, network, seed, plain / PiecesInWhole);
                var idle = bench.Qmax([.. Solve(bench, network, seed), "--time-limit", 0]).Seconds;
                table.Row(
                    network.Name,
                    $"{seed}",
                    Table.Time(plain),
                    Table.Figure(saving, "0.000"),
                    $"{pieces}",
                    $"{pieces / 2}",
                    Table.Ratio(seconds / plain),
                    Table.Ratio((seconds - (pieces * idle)) / (plain - idle)));
            }
        }
    }

    /// <summary>On the cluster that Slurm's commands reach. Times are the submitter's, from its start to its end.</summary>
    public static void OnSlurm(Bench bench)
    {
        var table = new Table(
            "Instance", "Seed", "Nodes", "Local", "1 task", "2 tasks", "Speed-up", "Estimate for 2", "for 16", "for 256");
        foreach (var network in bench.Networks("email"))
        {
            foreach (var seed in bench.Repeat(1, seed => seed))
            {
                var local = Prove(bench, network, seed).Seconds;
                var tree = new TreeShape(CertificateOf(bench));
                var one = Spread(1);
                var two = Spread(2);
                table.Row(
                    network.Name,
                    $"{seed}",
                    Table.Figure(tree.NodeCount, "N0"),
                    Table.Time(local),
                    Table.Time(one),
                    Table.Time(two),
                    Table.Ratio(one / two),
                    Estimate(2),
                    Estimate(16),
                    Estimate(256));

                double Spread(int tasks) => Prove(
                    bench, network, seed, "--checkpoint", NewFolder(bench), "--executor", "slurm", "--tasks", tasks).Seconds;

                string Estimate(int tasks) => Table.Figure(tree.Seconds(1, local) / tree.Seconds(tasks, local), "0.0");
            }
        }
    }

    private static string CertificateOf(Bench bench) => bench.Scratch("certificate");

    private static string NewFolder(Bench bench) => bench.Scratch($"{Guid.NewGuid():N}");

    private static string[] Solve(Bench bench, Network network, int seed) =>
    [
        "solve", network.Path, .. network.Options, "--json", "--seed", $"{seed}", "--threads", "1",
        "--certificate", CertificateOf(bench),
    ];

    private static Outcome Prove(Bench bench, Network network, int seed, params object[] options)
    {
        var outcome = bench.Qmax([.. Solve(bench, network, seed), "--time-limit", bench.TimeLimit(3600), .. options]);
        Verify(bench, network);
        return outcome;
    }

    /// <summary>Side by side, since the machine's speed drifts by more than saving costs.</summary>
    private static double CostOfSaving(Bench bench, Network network, int seed)
    {
        string[] plain = [.. Solve(bench, network, seed), "--time-limit", $"{bench.TimeLimit(3600)}"];
        string[][] commands = [plain, [.. plain, "--checkpoint", NewFolder(bench)]];
        var seconds = new double[commands.Length];
        Workers.Run(commands.Length, at => seconds[at] = Outcome.Of(bench.Command, commands[at], bench.Scratch($"memory{at}")).Seconds);
        return seconds[1] / seconds[0];
    }

    private static (double Seconds, int Pieces) ProveInPieces(Bench bench, Network network, int seed, double length)
    {
        string[] solve = [.. Solve(bench, network, seed), "--checkpoint", NewFolder(bench), "--time-limit", $"{length}"];
        var rng = new Rng(seed);
        var clock = Stopwatch.StartNew();
        var pieces = 1;
        for (; new Solved(bench.Qmax(solve)).Status != "optimal"; pieces += 2)
        {
            var start = new ProcessStartInfo(bench.Command, solve) { RedirectStandardOutput = true, RedirectStandardError = true };
            using var doomed = Process.Start(start)!;
            doomed.BeginOutputReadLine();
            doomed.BeginErrorReadLine();
            doomed.WaitForExit(TimeSpan.FromSeconds(length * rng.NextDouble()));
            doomed.Kill();
            doomed.WaitForExit();
        }

        var seconds = clock.Elapsed.TotalSeconds;
        Verify(bench, network);
        return (seconds, pieces);
    }

    private static void Verify(Bench bench, Network network)
    {
        var check = bench.Qmax(["verify", network.Path, CertificateOf(bench), .. network.Options, "--json"]);
        if (!check.Json.GetProperty("optimal").GetBoolean())
        {
            throw new InputException($"{network.Name} was not proven: raise --time-limit");
        }
    }
}
