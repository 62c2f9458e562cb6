using System.Text.Json;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Output;

/// <summary>The one fixed report that ends a solve, as text or JSON.</summary>
internal static class ResultPrinter
{
    private const int SizesShown = 12;

    public static void Print(Terminal terminal, Problem problem, SolveResult result, double readSeconds, bool asJson)
    {
        foreach (var note in result.Notes)
        {
            terminal.Remark(note);
        }

        if (asJson)
        {
            terminal.WriteJson(json => WriteJson(json, problem, result, readSeconds));
        }
        else
        {
            WriteText(terminal.Out, problem, result, readSeconds);
        }
    }

    /// <summary>The time ran out during reading. Scripts still get their object, with nothing known in it.</summary>
    public static void PrintUnread(Terminal terminal, double readSeconds, bool asJson)
    {
        if (!asJson)
        {
            return;
        }

        terminal.WriteJson(json =>
        {
            json.WriteString("status", Figures.Name(SolveStatus.Unknown));
            json.WriteString("stopReason", Figures.Name(StopReason.TimeLimit));
            Array.ForEach(["value", "bound", "gap", "communities", "membership", "graph"], json.WriteNull);
            WriteSeconds(json, readSeconds, 0);
            json.WriteObjects<TracePoint>("trace", [], _ => { });
            json.WriteObjects<string>("notes", [], _ => { });
        });
    }

    private static void WriteSeconds(Utf8JsonWriter json, double read, double solve)
    {
        json.WriteStartObject("seconds");
        json.WriteNumber("read", read);
        json.WriteNumber("solve", solve);
        json.WriteEndObject();
    }

    private static void WriteText(TextWriter text, Problem problem, SolveResult result, double readSeconds)
    {
        text.WriteLine($"status       {Figures.Name(result.Status)} ({Figures.Name(result.StopReason)})");
        text.WriteLine($"value        {Figures.Value(result.Value)} ({problem.Objective.Name})");
        text.WriteLine($"bound        {Figures.Value(result.Bound)}");
        text.WriteLine($"gap          {Figures.Gap(result.Gap)}");
        if (result.Partition is { } partition)
        {
            var more = partition.CommunityCount > SizesShown ? ", ..." : "";
            text.WriteLine($"communities  {partition.CommunityCount} (sizes {string.Join(", ", partition.Sizes.Take(SizesShown))}{more})");
        }

        foreach (var level in result.Levels)
        {
            text.WriteLine($"level        {Figures.Value(problem.Score(level))} with {level.CommunityCount} communities");
        }

        foreach (var start in result.WarmStarts)
        {
            text.WriteLine($"warm start   {Figures.Value(start.Value)} by {start.Method} in {start.Seconds:0.00} s");
        }

        if (result.WarmStarts.Count > 0)
        {
            text.WriteLine($"found by     {result.FoundBy ?? "-"}");
        }

        text.WriteLine($"seconds      {readSeconds:0.00} reading, {result.Seconds:0.00} solving");
    }

    private static void WriteJson(Utf8JsonWriter json, Problem problem, SolveResult result, double readSeconds)
    {
        json.WriteString("status", Figures.Name(result.Status));
        json.WriteString("stopReason", Figures.Name(result.StopReason));
        json.WriteOptional("value", result.Value);
        json.WriteOptional("bound", result.Bound);
        json.WriteOptional("gap", result.Gap);
        json.WriteOptional("communities", result.Partition?.CommunityCount);
        json.WriteString("method", result.Method);
        json.WriteString("objective", problem.Objective.Name);
        json.WriteNumber("resolution", problem.Objective.Resolution);
        json.WriteString("foundBy", result.FoundBy);
        json.WriteMembership(problem.Graph, result.Partition);
        json.WriteGraph(problem.Graph);
        WriteSeconds(json, readSeconds, result.Seconds);
        json.WriteObjects("trace", result.Trace, point =>
        {
            json.WriteNumber("seconds", point.Seconds);
            json.WriteOptional("value", point.Value);
            json.WriteOptional("bound", point.Bound);
            if (point.Stage is not null)
            {
                json.WriteString("stage", point.Stage);
            }
        });
        json.WriteObjects("warmStarts", result.WarmStarts, start =>
        {
            json.WriteString("method", start.Method);
            json.WriteNumber("value", start.Value);
            json.WriteNumber("seconds", start.Seconds);
        });
        json.WriteObjects("levels", result.Levels, level =>
        {
            json.WriteNumber("value", problem.Score(level));
            json.WriteNumber("communities", level.CommunityCount);
            json.WriteMembership(problem.Graph, level);
        });
        json.WriteStartArray("notes");
        foreach (var note in result.Notes)
        {
            json.WriteStringValue(note);
        }

        json.WriteEndArray();
    }
}
