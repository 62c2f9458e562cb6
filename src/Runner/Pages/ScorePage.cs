using Qmax.Runner.Jobs;
using Qmax.Runner.Pages.Drawing;

namespace Qmax.Runner.Pages;

/// <summary>The page of <c>score --report</c>.</summary>
internal static class ScorePage
{
    public static void Write(string path, ScoreOutcome outcome)
    {
        var graph = outcome.Problem.Graph;
        var page = ResultPage.Open(outcome.Request.Problem.Graph, $"{outcome.Statement}", outcome);
        var network = new Explorer(graph, NodeGroups.Communities(outcome.Communities, graph.NodeCount))
        {
            Weights = outcome.Problem.Constraints.GivenWeights,
            Truth = AttributeGroups.Truth(graph, outcome.Request.TruthAttribute)
                ?? (outcome.Truth is { } truth ? NodeGroups.Of("truth", truth, graph.NodeCount) : null),
        };
        if (outcome.Analysis is { } analysis)
        {
            page.Communities(network, analysis);
        }
        else
        {
            page.Communities(network);
            page.Overlaps(network);
        }

        page.Write(path);
    }
}
