using System.Diagnostics;
using System.Text;
using System.Text.Json;
using Qmax.Runner.Campaigns.Definition;
using Qmax.Runner.Campaigns.OutsideMethods;
using Qmax.Runner.Campaigns.Records;
using Qmax.Runner.Jobs;
using Qmax.Runner.Output;
using Qmax.Runner.Pages;

namespace Qmax.Runner.Campaigns.Execution;

/// <summary>
/// The child's side of a run: it reads a <see cref="RunSpec"/>, runs its job, and prints the two lines to store.
/// </summary>
internal sealed class Worker(RunSpec run, string folder, CancellationToken interruption)
{
    /// <summary>Sets the result apart from whatever a native solver prints.</summary>
    public const string ResultMark = "qmax-result";

    private string Files => Path.Combine(folder, "files", run.Id);

    public static void Serve(string folder, Terminal terminal)
    {
        var input = new StreamReader(Console.OpenStandardInput());
        var run = JsonSerializer.Deserialize(input.ReadLine() ?? "null", StoredJson.Default.RunSpec)
            ?? throw new InputException("only campaign run calls this command");

        // The pipe closes when the parent dies, even by SIGKILL.
        new Thread(() =>
        {
            input.ReadToEnd();
            if (run.Program is not null)
            {
                ProcessTree.KillAll();
                WorkerEnvironment.Remove(WorkerEnvironment.Scratch);
            }

            Process.GetCurrentProcess().Kill();
        })
        { IsBackground = true }.Start();

        var (record, partition) = new Worker(run, folder, terminal.Interruption).Run();
        var json = JsonSerializer.Serialize(record, StoredJson.Default.RunRecord);
        terminal.Out.Write($"\n{ResultMark}\n{json}\n{partition}\n");
    }

    private static string PartitionLine(SolveOutcome outcome)
    {
        using var buffer = new MemoryStream();
        using (var json = new Utf8JsonWriter(buffer))
        {
            json.WriteStartObject();
            var line = new ResultDocument().Field("membership", outcome.Result.Partition);
            new JsonRenderer(json, outcome.Problem?.Graph).WriteFields(line);
            json.WriteEndObject();
        }

        return Encoding.UTF8.GetString(buffer.GetBuffer(), 0, (int)buffer.Length);
    }

    /// <summary>A run's ID stands for the content that its files had when it was planned.</summary>
    private static string CheckUnchanged(string path, string? plannedHash)
    {
        var hash = Digest.OfFile(path);
        return hash == (plannedHash ?? hash)
            ? hash
            : throw new InputException(path, null, "the file changed after the run was planned");
    }

    private static RecordedPoint[] Recorded(IEnumerable<TracePoint> trace) =>
        [.. trace.Select(point => new RecordedPoint(point.Seconds, point.Value, point.Bound, point.Stage))];

    private static RunRecord WithEarlierPieces(RunRecord record, SolveResult result) => record with
    {
        Pieces = result.Earlier.Count + 1,
        SolveSeconds = result.EarlierSeconds + result.Seconds,
        CpuSeconds = null,
    };

    private (RunRecord Record, string? Partition) Run()
    {
        var (network, truth) = run.Generator is null ? (run.File!, run.Truth) : Generate(run.Generator);
        var hash = CheckUnchanged(network, run.FileHash);
        var request = run.ToRequest(network, run.Outputs.Count > 0 ? Directory.CreateDirectory(Files).FullName : null);
        var (record, outcome) = run switch
        {
            { Program: { } program } => RunProgram(request, program),
            { Partition: { } given } => ScoreGiven(request, given),
            _ => Solve(request),
        };
        interruption.ThrowIfCancellationRequested();
        record = record with { InstanceHash = hash };
        if (outcome is null)
        {
            return (record, null);
        }

        outcome.WriteFiles(path => SolvePage.Write(path, outcome));
        if (truth is not null && outcome is { Problem.Graph: { } graph, Result.Partition: { } partition })
        {
            record = record.WithAgreement(request, graph, partition, truth);
        }

        return (record, PartitionLine(outcome));
    }

    private (RunRecord, SolveOutcome?) Solve(SolveRequest request)
    {
        var outcome = SolveJob.Run(run.Series is null ? request : WithCheckpoint(request), NewContext());
        using var process = Process.GetCurrentProcess();
        var record = Record(outcome) with
        {
            CpuSeconds = process.TotalProcessorTime.TotalSeconds,
            PeakMemoryBytes = ProcessTree.ResidentBytes(process),
        };
        return (outcome.Result.Resumed ? WithEarlierPieces(record, outcome.Result) : record, outcome);
    }

    /// <summary>The time limit holds for all pieces together.</summary>
    private SolveRequest WithCheckpoint(SolveRequest request)
    {
        var (checkpoint, spent) = RunCheckpoints.Take(new RunStore(folder), run);
        var limit = request.Search.TimeLimit;
        var left = limit > spent ? limit - spent : TimeSpan.Zero;
        return request with { Search = request.Search with { Checkpoint = checkpoint, TimeLimit = left } };
    }

    private (RunRecord, SolveOutcome?) RunProgram(SolveRequest request, OutsideProgram program)
    {
        foreach (var (path, hash) in program.FileHashes)
        {
            CheckUnchanged(path, hash);
        }

        var context = NewContext();
        var problem = request.Problem.Read(context);
        var readSeconds = context.Elapsed.TotalSeconds;
        var outside = new OutsideRun(run, WorkerEnvironment.Scratch!, Files).Run(problem, interruption);
        var outcome = outside.Result is { } result
            ? new SolveOutcome(
                request, problem, result with { Notes = [.. context.Notes, .. result.Notes] }, readSeconds)
            : null;
        var record = outcome is null
            ? RunRecord.Of(run, RunRecord.Failed, outside.Failure) with { ErrorOutput = outside.End?.Error }
            : Record(outcome);
        record = record with
        {
            CouldNotStart = outside.CouldNotStart ? true : null,
            ProgramSeconds = outside.End?.Seconds,
            CpuSeconds = outside.CpuSeconds,
            PeakMemoryBytes = outside.PeakBytes > 0 ? outside.PeakBytes : null,
        };
        return (record, outcome);
    }

    /// <summary>What the partition cost is unknown, so the record has no times.</summary>
    private (RunRecord, SolveOutcome?) ScoreGiven(SolveRequest request, GivenPartition given)
    {
        CheckUnchanged(given.Path, given.Hash);
        var context = NewContext();
        var problem = request.Problem.Read(context);
        var partition = request.Partitions.Read("start", new(given.Path), request.Problem.Graph, problem.Graph, context);
        var result = OutsideRun.Score(problem, partition!, run.Method) with { Notes = context.Notes };
        var outcome = new SolveOutcome(request, problem, result, 0);
        return (Record(outcome) with { ReadSeconds = null, SolveSeconds = null }, outcome);
    }

    /// <summary>Each job has a clock of its own.</summary>
    private JobContext NewContext() => new(null, interruption);

    private RunRecord Record(SolveOutcome outcome)
    {
        var result = outcome.Result;
        return RunRecord.Of(run, Figures.Name(result.Status)) with
        {
            StopReason = Figures.Name(result.StopReason),
            BoundBy = result.BoundBy,
            LimitedBy = result.LimitedBy is { } limit ? Figures.Name(limit) : null,
            Objective = outcome.Problem?.Objective.Name,
            ChosenResolution = outcome.Request.Problem.Objective.IsAuto ? outcome.Statement.Resolution : null,
            SavedBits = outcome.Statement.SavedBits(result.Partition),
            Value = result.Value,
            Bound = result.Bound,
            Gap = RunRecord.Finite(result.Gap),
            Communities = result.Partition?.CommunityCount,
            Nodes = outcome.Problem?.Graph.NodeCount,
            Edges = outcome.Problem?.Graph.EdgeCount,
            ReadSeconds = outcome.ReadSeconds,
            SolveSeconds = result.Seconds,
            Notes = result.Notes,
            Trace = Recorded(result.Trace),
        };
    }

    /// <summary>
    /// Runs that share a network may both make it: the bytes are the same, and each file appears whole.
    /// </summary>
    private (string Network, string? Truth) Generate(IReadOnlyList<string> generator)
    {
        var networks = Directory.CreateDirectory(Path.Combine(folder, "networks")).FullName;
        var stem = Path.Combine(networks, Digest.Of(generator));
        var network = stem + ".net";
        var truth = stem + ".truth.csv";
        if (!File.Exists(network) || !File.Exists(truth))
        {
            var request = GraphModels.Find(generator[0]).Options.Bind(generator.Skip(1).Select(StoredOption.Read));
            GenerateJob.Run(request with { Output = network, Truth = truth }, NewContext());
        }

        return (network, truth);
    }
}
