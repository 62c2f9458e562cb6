using Qmax.Models.Measures;

namespace Qmax.Runner.Jobs;

/// <summary>The measures of each community, by mode and by sign too where the network has those.</summary>
internal static class CommunityTable
{
    public static ResultTable Of(Graph graph, int[][] communities, WholeWeights? weights)
    {
        var profiles = CommunityProfile.Of(graph, communities).ToArray();
        var table = ResultTable.Of(
            "communityTable",
            "Communities",
            Enumerable.Range(0, communities.Length),
            ("community", at => at),
            ("size", at => profiles[at].Size),
            ("weight", at => Cell.OfWeight(weights?.WeightOf(communities[at]))),
            ("first mode", at => communities[at].Count(node => graph.ModeOf(node) == 0)),
            ("second mode", at => communities[at].Count(node => graph.ModeOf(node) == 1)),
            ("internal edges", at => profiles[at].InternalEdges),
            ("external edges", at => profiles[at].ExternalEdges),
            ("density", at => profiles[at].Density),
            ("conductance", at => profiles[at].Conductance));
        table = weights is null ? table.Without("weight") : table;
        table = graph.IsTwoMode ? table : table.Without("first mode", "second mode");
        return !graph.IsSigned ? table : table.Beside(ResultTable.Of(
            "signs",
            null,
            profiles,
            ("positive internal", one => one.InternalEdges - one.NegativeInternalEdges),
            ("negative internal", one => one.NegativeInternalEdges),
            ("positive external", one => one.ExternalEdges - one.NegativeExternalEdges),
            ("negative external", one => one.NegativeExternalEdges),
            ("frustration", one => one.Frustration)));
    }
}
