using Qmax.Runner.Jobs;
using Qmax.Runner.Pages.Charts;
using Qmax.Runner.Pages.Drawing;

namespace Qmax.Runner.Pages;

/// <summary>The parts that the pages of found, given and fitted communities share.</summary>
internal static class PartitionSections
{
    private const int NamesShown = 4;

    /// <summary>The drawing, the table of the communities, and their matrix with further charts beside it.</summary>
    public static void Communities(this HtmlPage page, Explorer network, params Chart[] charts)
    {
        page.Explore(network);
        if (network.Graph.Layers is { } layers)
        {
            page.Charts(ActorChart.Of(network, layers));
        }

        page.Table(Measures(network), Palette.Color);
        page.Charts([MatrixChart.Of(network), .. charts]);
    }

    /// <summary>The same with the nodes' roles and the test of significance.</summary>
    public static void Communities(this HtmlPage page, Explorer network, PartitionAnalysis analysis)
    {
        page.Communities(network, PartitionCharts.Of(analysis));
        page.Section(analysis.Hubs.Rounded(ResultPage.Rough));
    }

    /// <summary>The pairs of communities that share nodes, if there are any.</summary>
    public static void Overlaps(this HtmlPage page, Explorer network)
    {
        var cover = network.Communities.Members;
        var communitiesOf = cover
            .SelectMany((members, community) => members.Select(node => (Node: node, Community: community)))
            .ToLookup(member => member.Node, member => member.Community);
        var pairs = cover.SelectMany((members, community) => members
            .SelectMany(node => communitiesOf[node].Where(other => other > community))
            .CountBy(other => other)
            .Select(other => (One: community, Other: other.Key, Shared: other.Value)));
        page.Section(ResultTable.Of(
            "overlaps",
            "Overlaps",
            pairs.OrderByDescending(pair => pair.Shared).ToArray(),
            ("community", pair => pair.One),
            ("other community", pair => pair.Other),
            ("shared nodes", pair => pair.Shared),
            ("share of the smaller", pair => Cell.Of(
                (double)pair.Shared / Math.Min(cover[pair.One].Length, cover[pair.Other].Length), ResultPage.Rough))));
    }

    private static ResultTable Measures(Explorer network)
    {
        var (graph, communities) = (network.Graph, network.Communities);
        int[][] shown = [.. communities.Members.Take(ResultPage.MostRows)];
        var names = ResultTable.Of(
            "names",
            "Communities",
            Enumerable.Range(0, shown.Length),
            ("community", community => community),
            ("name", community => communities.GivenNames?[community]));
        var leaders = ResultTable.Of("leaders", null, shown, ("best connected", members => string.Join(", ", members
            .OrderByDescending(node => network.Order.Degrees[node])
            .Take(NamesShown)
            .Select(node => graph.Names[node]))));
        var measures = CommunityTable.Of(graph, shown, network.Weights);
        var table = names.WithoutBlankColumns().Beside(measures).Beside(leaders);
        var count = communities.Members.Length;
        return table.Rounded(ResultPage.Rough) with
        {
            Caption = "Click a row for the community's members."
                + (shown.Length < count ? $" These are the first {shown.Length} of {count:N0}." : "")
                + (graph.IsSigned ? " Density and conductance are those of the positive edges." : ""),
        };
    }
}
