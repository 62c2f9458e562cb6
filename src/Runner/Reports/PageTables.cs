using Qmax.Runner.Output;

namespace Qmax.Runner.Reports;

/// <summary>Puts tables of measures on a page.</summary>
internal static class PageTables
{
    private const int MostRows = 500;
    private const int NamesShown = 4;

    public static void Table(this HtmlPage page, Listing listing, Func<int, string>? swatch = null) =>
        page.Table(listing.Header, listing.Rows.Take(MostRows).Select(row => row.Select(cell => cell is double number && double.IsFinite(number) ? $"{number:0.000}" : Listing.Text(cell))), swatch);

    public static void CommunityTable(this HtmlPage page, Graph graph, Partition partition)
    {
        var communities = partition.Communities().Take(MostRows).ToArray();
        var (leaving, entering) = graph.Strengths(Math.Abs);
        var leaders = communities.Select(members => members.OrderByDescending(node => leaving[node] + entering[node]).Take(NamesShown).Select(node => graph.Names[node]));
        if (communities.Length < partition.CommunityCount)
        {
            page.Paragraph($"The {MostRows} largest of {partition.CommunityCount:N0} communities.");
        }

        page.Table(PartitionFindings.Profiles(graph, communities).Beside(new("", ["", "bestConnected"], leaders.Select(names => new object[] { "", string.Join(", ", names) }))), Palette.Color);
    }
}
