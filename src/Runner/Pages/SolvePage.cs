using Qmax.Runner.Jobs;
using Qmax.Runner.Pages.Charts;
using Qmax.Runner.Pages.Drawing;

namespace Qmax.Runner.Pages;

/// <summary>The page of <c>solve --report</c>.</summary>
internal static class SolvePage
{
    /// <summary>Needs a result with a partition.</summary>
    public static void Write(string path, SolveOutcome outcome)
    {
        var (graph, result) = (outcome.Problem!.Graph, outcome.Result);
        var problem = $"{outcome.Statement} · method {result.Method}";
        var page = ResultPage.Open(outcome.Request.Problem.Graph, problem, outcome);
        var network = new Explorer(graph, result.Partition!) { Weights = outcome.Problem.Constraints.GivenWeights };
        page.Communities(network, Progress(result));
        if (result.Levels is [_, .., var top] && top.Membership.SequenceEqual(result.Partition!.Membership))
        {
            page.Charts(Hierarchy(graph, result.Levels));
        }

        page.Write(path);
    }

    /// <summary>The levels through which the method itself came to its result.</summary>
    private static Chart Hierarchy(Graph graph, IReadOnlyList<Partition> levels)
    {
        NestingChart.Column[] columns =
        [
            .. levels.Reverse().Select((level, place) =>
                new NestingChart.Column($"level {levels.Count - place}", place, place + 1, level)),
        ];
        var names = columns.Select(column => $"{column.Name}: {column.Partition.CommunityCount:N0}");
        return NestingChart.Of("Hierarchy", Axis.Named([.. names]) with { Title = "communities" }, graph, columns);
    }

    private static Chart Progress(SolveResult result)
    {
        // The first values and bounds are far off, and would flatten the rest.
        var value = result.Value!.Value;
        var bound = result.Bound ?? value;
        var margin = Math.Max(3 * (bound - value), Math.Max(0.1 * Math.Abs(value), 1e-6));
        var seen = result.Trace.SelectMany(point => new[] { point.Value, point.Bound }).OfType<double>().ToArray();
        var low = Math.Max(seen.Min(), value - margin);
        var high = Math.Min(seen.Max(), bound + margin);
        var values = new Axis("value") { Min = low - (margin / 20), Max = high + (margin / 20) };
        var chart = new Chart("Value and bound over time", new Axis("seconds") { Min = 0 }, values)
        {
            Caption = result.Bound is null
                ? "This method gives no bound."
                : "No partition has a value above the bound. Where the two meet, the optimum is proven.",
            Height = 480,
        };
        Add("best value", point => point.Value, Palette.Color(0));
        Add("upper bound", point => point.Bound, Palette.Color(3));
        return chart;

        void Add(string name, Func<TracePoint, double?> figure, string color)
        {
            var points = result.Trace
                .Where(point => figure(point) is not null)
                .Select(point => (point.Seconds, Figure: figure(point)!.Value))
                .ToArray();
            var changes = points.Where((point, at) =>
                at == 0 || at == points.Length - 1 || point.Figure != points[at - 1].Figure);
            chart.Curve(name, changes, Style.Steps, color).Curve(name, points.TakeLast(1), Style.Dots);
        }
    }
}
