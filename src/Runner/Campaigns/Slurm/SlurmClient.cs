using System.ComponentModel;
using System.Diagnostics;
using System.Globalization;
using System.Text.RegularExpressions;
using Qmax.Runner.Campaigns.Execution;

namespace Qmax.Runner.Campaigns.Slurm;

/// <summary>The state of each task, by the name of its array and its index.</summary>
internal sealed class TaskStates : Dictionary<(string Batch, int Task), string>;

/// <summary>Slurm's commands, and the reading of what they print.</summary>
internal static partial class SlurmClient
{
    /// <summary>The most tasks that one array may have.</summary>
    public static async Task<int> ArrayLimitAsync(CancellationToken cancellation) => ArrayLimit(await CallAsync(["scontrol", "show", "config"], cancellation));

    public static int ArrayLimit(string configuration) =>
        ArraySize().Matches(configuration).Select(match => Number(match.Groups[1].Value)).DefaultIfEmpty().Min() is > 0 and var limit
            ? limit
            : throw new InputException("this Slurm cluster allows no job arrays (MaxArraySize)");

    /// <summary>Returns the job's number.</summary>
    public static async Task<string> SubmitAsync(SlurmBatch batch, string script, IEnumerable<string> request) => (await CallAsync(
        ["sbatch", "--parsable", $"--job-name={batch.Name}", $"--array=0-{batch.Tasks.Count - 1}", "--ntasks=1", "--requeue", "--output=/dev/null", "--chdir=/", .. request, script],
        CancellationToken.None)).Trim().Split('\n')[^1].Split(';')[0];

    /// <summary>The controller forgets a task some minutes after its end.</summary>
    public static async Task<TaskStates> QueueAsync(IEnumerable<SlurmBatch> batches, CancellationToken cancellation) => ParseStates(await CallAsync(
        ["squeue", "--noheader", "--all", "--array", "--states=all", $"--name={string.Join(',', batches.Select(batch => batch.Name))}", "--format=%j|%K|%T"], cancellation));

    /// <summary>What the accounting remembers, on clusters that keep one.</summary>
    public static async Task<TaskStates> HistoryAsync(string job, CancellationToken cancellation)
    {
        try
        {
            return ParseStates(await CallAsync(["sacct", "--noheader", "--parsable2", "--allocations", $"--jobs={job}", "--format=JobName,JobID,State"], cancellation));
        }
        catch (InputException)
        {
            return [];
        }
    }

    /// <summary>Reads lines <c>name|tasks|state</c>, where tasks is like <c>3</c>, <c>17_3</c> or <c>17_[0-4,7]</c>.</summary>
    public static TaskStates ParseStates(string text)
    {
        var states = new TaskStates();
        foreach (var line in text.Split('\n', StringSplitOptions.TrimEntries))
        {
            if (line.Split('|') is [var name, var tasks, var state])
            {
                foreach (Match range in TaskRange().Matches(tasks.Split('_')[^1].Split('%')[0]))
                {
                    var (first, last) = (Number(range.Groups[1].Value), Number(range.Groups[range.Groups[2].Success ? 2 : 1].Value));
                    var step = range.Groups[3].Success ? Number(range.Groups[3].Value) : 1;
                    for (var task = first; task <= last; task += step)
                    {
                        states[(name, task)] = state.Split(' ')[0];
                    }
                }
            }
        }

        return states;
    }

    private static int Number(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static async Task<string> CallAsync(string[] words, CancellationToken cancellation)
    {
        var start = ChildProcess.Redirected(words);

        // A user's defaults for squeue could hide tasks, which would then pass for lost.
        foreach (var name in start.Environment.Keys.Where(name => name.StartsWith("SQUEUE_", StringComparison.Ordinal)).ToList())
        {
            start.Environment.Remove(name);
        }

        start.Environment["SLURM_BITSTR_LEN"] = "0";
        try
        {
            using var process = Process.Start(start)!;
            using var stop = cancellation.Register(process.Kill);
            var (output, error) = (process.StandardOutput.ReadToEndAsync(cancellation), process.StandardError.ReadToEndAsync(cancellation));
            await process.WaitForExitAsync(cancellation);
            cancellation.ThrowIfCancellationRequested();
            return process.ExitCode == 0 ? await output : throw new InputException($"{words[0]} failed: {(await error).Trim().ReplaceLineEndings("; ")}");
        }
        catch (Win32Exception error)
        {
            throw new InputException($"cannot start {words[0]}: --executor slurm needs Slurm's commands on the PATH", error);
        }
    }

    [GeneratedRegex(@"(?:MaxArraySize\s*=\s*|max_array_tasks=)([0-9]+)")]
    private static partial Regex ArraySize();

    [GeneratedRegex("([0-9]+)(?:-([0-9]+)(?::([1-9][0-9]*))?)?")]
    private static partial Regex TaskRange();
}
