using System.Diagnostics;
using System.Text.Json;
using System.Text.Json.Nodes;
using Qmax.Models.Formats;
using Qmax.Runner.Campaigns.Definition;
using Qmax.Runner.Campaigns.Records;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Campaigns.Execution;

/// <summary>The child's side of a run: it reads a <see cref="RunSpec"/>, calls the commands that a user would, and prints the two lines to store.</summary>
internal sealed class Worker(RunSpec run, string folder, Terminal terminal)
{
    /// <summary>Sets the result apart from whatever a native solver prints.</summary>
    public const string ResultMark = "qmax-result";

    public static int Serve(string folder, Terminal terminal)
    {
        var input = new StreamReader(Console.OpenStandardInput());
        var run = JsonSerializer.Deserialize(input.ReadLine() ?? "null", StoredJson.Default.RunSpec) ?? throw new InputException("only campaign run calls this command");

        // The pipe closes when the parent dies, even by SIGKILL.
        new Thread(() =>
        {
            input.ReadToEnd();
            Process.GetCurrentProcess().Kill();
        })
        { IsBackground = true }.Start();

        var (record, partition) = new Worker(run, folder, terminal).Run();
        terminal.Out.Write($"\n{ResultMark}\n{JsonSerializer.Serialize(record, StoredJson.Default.RunRecord)}\n{partition}\n");
        return ExitCode.Success;
    }

    private static double? Number(JsonElement parent, string name) =>
        parent.ValueKind == JsonValueKind.Object && parent.TryGetProperty(name, out var value) && value.ValueKind == JsonValueKind.Number ? value.GetDouble() : null;

    private (RunRecord Record, string Partition) Run()
    {
        var (network, truth) = run.Generator is null ? (run.File!, run.Truth) : Generate(run.Generator);
        var hash = Fingerprint.OfFile(network);
        if (hash != (run.FileHash ?? hash))
        {
            throw new InputException(network, null, "the file changed after the run was planned");
        }

        var files = Path.Combine(folder, "files", run.Id);
        if (run.Outputs.Count > 0)
        {
            Directory.CreateDirectory(files);
        }

        var outputs = run.Outputs.Select(output => $"--{output.Key}={Path.Combine(files, output.Value)}");
        var result = JsonElement.Parse(Call(["solve", network, .. run.Options, .. outputs, $"--seed={run.Seed}", "--json"]));
        using var process = Process.GetCurrentProcess();
        var (graph, seconds, membership) = (result.GetProperty("graph"), result.GetProperty("seconds"), result.GetProperty("membership"));
        var record = RunRecord.Of(run, result.GetProperty("status").GetString()!) with
        {
            StopReason = result.GetProperty("stopReason").GetString(),
            Value = Number(result, "value"),
            Bound = Number(result, "bound"),
            Gap = Number(result, "gap"),
            Communities = (int?)Number(result, "communities"),
            Nodes = (int?)Number(graph, "nodes"),
            Edges = (long?)Number(graph, "edges"),
            ReadSeconds = Number(seconds, "read"),
            SolveSeconds = Number(seconds, "solve"),
            CpuSeconds = process.TotalProcessorTime.TotalSeconds,
            PeakMemoryBytes = Math.Max(process.PeakWorkingSet64, process.WorkingSet64),
            InstanceHash = hash,
            Notes = [.. result.GetProperty("notes").EnumerateArray().Select(note => note.GetString()!)],
            Trace = result.GetProperty("trace").Deserialize(StoredJson.Default.IReadOnlyListRecordedPoint),
        };
        if (truth is not null && record.Value is not null)
        {
            record = WithAgreement(record, network, truth, membership);
        }

        return (record, new JsonObject { ["membership"] = record.Value is null ? null : JsonObject.Create(membership) }.ToJsonString());
    }

    /// <summary>Runs that share a network may both make it: the bytes are the same, and each file appears whole.</summary>
    private (string Network, string? Truth) Generate(IReadOnlyList<string> generator)
    {
        var stem = Path.Combine(Directory.CreateDirectory(Path.Combine(folder, "networks")).FullName, Fingerprint.Of(generator));
        var (network, truth) = (stem + ".net", stem + ".truth.csv");
        if (!File.Exists(network) || !File.Exists(truth))
        {
            Call(["generate", .. generator, $"--output={network}", $"--truth={truth}"]);
        }

        return (network, truth);
    }

    private RunRecord WithAgreement(RunRecord record, string network, string truth, JsonElement membership)
    {
        var partition = new RunStore(folder).ScratchOf(run.Id);
        try
        {
            using (var text = new StreamWriter(partition))
            using (var csv = CsvOutput.Create(text))
            {
                csv.WriteRecords(membership.EnumerateObject().Select(entry => new { node = entry.Name, community = entry.Value.GetInt32() }));
            }

            var score = JsonElement.Parse(Call(["score", network, partition, .. run.ProblemOptions, $"--truth={truth}", "--json"]));
            return record with { Nmi = Number(score, "nmi"), Ari = Number(score, "ari"), OverlappingNmi = Number(score, "overlappingNmi") };
        }
        finally
        {
            File.Delete(partition);
        }
    }

    /// <summary>Runs a command with a clock of its own, and returns what it printed.</summary>
    private string Call(string[] args)
    {
        using StringWriter output = new(), error = new();
        var code = CommandLine.Run(args, new Terminal(output, error, false, Stopwatch.GetTimestamp(), terminal.Interruption));
        terminal.Interruption.ThrowIfCancellationRequested();
        return code is ExitCode.Success or ExitCode.NoPartition ? output.ToString() : throw new InputException(ChildProcess.LastWords(error.ToString()));
    }
}
