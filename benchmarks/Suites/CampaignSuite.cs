using System.Text.Json.Nodes;
using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>
/// The commands that read a whole campaign: 100 networks × 10 methods × 10 seeds. To spare the hours of running it, one real
/// run's record and partition are stored under every run's name, each with a trace of 50 points.
/// </summary>
internal static class CampaignSuite
{
    private const int TracePoints = 50;

    private static readonly string[] Verbs = ["run", "status", "report"];

    public static void Run(Bench bench)
    {
        var network = File.ReadAllText(Path.Combine(Bench.Root, "instances", "celegansneural.gml"));
        for (var copy = 0; copy < 100; copy++)
        {
            File.WriteAllText(bench.Scratch($"n{copy}.gml"), network + new string('\n', copy));
        }

        const string Ten = "[1, 2, 3, 4, 5, 6, 7, 8, 9, 10]";
        var (one, all) = (bench.Scratch("one.toml"), bench.Scratch("all.toml"));
        File.WriteAllText(one, "instances = ['n0.gml']\nmethods = ['leiden']\noutput = 'one'");
        File.WriteAllText(all, $"instances = ['*.gml']\nmethods = [{{ method = 'leiden', restarts = {Ten} }}]\nseeds = {Ten}\noutput = 'all'");
        bench.Qmax("campaign", "run", one);
        var runs = bench.Qmax("campaign", "status", all, "--list", "--json").Json.GetProperty("runs");
        Store(File.ReadAllLines(Directory.GetFiles(bench.Scratch("one/runs"))[0]), runs.EnumerateArray().Select(run => run.GetProperty("id").GetString()!), bench.Scratch("all/runs"));

        var table = new Table("Command", "Finished runs", "Whole process", "Peak memory");
        foreach (var verb in Verbs)
        {
            var outcomes = bench.Repeat(3, _ => bench.Qmax("campaign", verb, all, "--json"));
            table.Row(
                $"campaign {verb}",
                Table.Figure(outcomes[0].Json.GetProperty(verb == "report" ? "runs" : "done").GetDouble(), "N0"),
                Table.Time(Table.Median(outcomes.Select(outcome => outcome.Seconds))),
                Table.Memory(outcomes.Max(outcome => outcome.PeakMegabytes)));
        }
    }

    private static void Store(string[] sample, IEnumerable<string> ids, string folder)
    {
        Directory.CreateDirectory(folder);
        var (record, rng) = (JsonNode.Parse(sample[0])!, new Rng(1));
        foreach (var id in ids)
        {
            var (value, seconds) = (0.5 - (0.01 * rng.NextDouble()), 10 * rng.NextDouble());
            (record["id"], record["value"], record["solveSeconds"]) = (id, value, seconds);
            record["trace"] = new JsonArray([.. Enumerable.Range(1, TracePoints).Select(step => (double)step / TracePoints)
                .Select(share => new JsonObject { ["seconds"] = share * seconds, ["value"] = share * value, ["bound"] = 0.6 / share })]);
            File.WriteAllLines(Path.Combine(folder, id + ".jsonl"), [record.ToJsonString(), sample[1]]);
        }
    }
}
