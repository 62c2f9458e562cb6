using System.Globalization;

namespace Qmax.Models.Solving;

/// <summary>The course of a run as a table, with a line for each event.</summary>
internal sealed class SearchLog
{
    private readonly TextWriter _text;

    public SearchLog(TextWriter text, Problem problem, string method, SolveOptions options)
    {
        _text = text;
        var rules = problem.Constraints.IsEmpty ? "" : ", under constraints";
        var graph = problem.Graph;
        Write($"{problem.Objective.Name} on {graph.NodeCount} nodes and {graph.EdgeCount} edges{rules}");
        Write($"method {method}, seed {options.Seed}, threads {options.Threads}, {options.MemoryLimitMegabytes} MB");
        Write($"{"seconds",9}  {"stage",-11} {"value",16} {"bound",16} {"gap",10}");
    }

    /// <summary>Why the log has ended early; null while it is whole.</summary>
    public string? Failure { get; private set; }

    public void Add(TracePoint at, string stage, string detail) =>
        Write($"{at.Seconds,9:0.000}  {stage,-11} {at.Value,16:G10} {at.Bound,16:G10} {at.Gap,10:0.0000%}  {detail}");

    /// <summary>A full disk must not end the search.</summary>
    private void Write(FormattableString line)
    {
        try
        {
            if (Failure is null)
            {
                _text.WriteLine(line.ToString(CultureInfo.InvariantCulture).TrimEnd());
                _text.Flush();
            }
        }
        catch (IOException error)
        {
            Failure = $"the log ends early: {error.Message}";
        }
    }
}
