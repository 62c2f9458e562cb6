using System.Text;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Interpretation;
using Qmax.Models.Formats.Memberships;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats;

/// <summary>Reads the nodes' weights, for <see cref="PartitionConstraints.NodeWeights"/>.</summary>
public static class NodeWeightFile
{
    /// <summary>
    /// Reads a table with the columns <c>node,weight</c>, or one column in the order of the nodes. On layers, an
    /// actor's weight holds for each of its copies, unless a column <c>layer</c> tells them apart.
    /// </summary>
    /// <param name="path">The file, or "-" for standard input.</param>
    /// <param name="graph">The graph whose nodes the file names.</param>
    /// <param name="options">Of these, only the encoding counts.</param>
    /// <param name="note">Told how the file was read.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">A node is unknown, or does not have one weight of at least 0.</exception>
    public static IReadOnlyList<double> Read(
        string path,
        Graph graph,
        ReadOptions? options = null,
        Action<string>? note = null,
        CancellationToken cancellation = default) =>
        InputFile.Read(path, input => Read(input, graph), options?.ForOtherFile(), note, cancellation);

    /// <summary>The values of a node attribute. A METIS file's own weights are the attribute "metis".</summary>
    /// <param name="graph">A graph that was read with <see cref="ReadOptions.KeepAttributes"/>.</param>
    /// <param name="name">The attribute.</param>
    /// <exception cref="InputException">A node lacks it, or its value is not a number of at least 0.</exception>
    public static IReadOnlyList<double> FromAttribute(Graph graph, string name)
    {
        ArgumentNullException.ThrowIfNull(graph);
        return FromTexts(graph, PartitionFile.AttributeOf(graph, name).Values);
    }

    internal static double[] FromTexts(Graph graph, IReadOnlyList<string?> texts) =>
    [
        .. texts.Select((text, node) => Numbers.TryReal(Encoding.UTF8.GetBytes(text?.Trim() ?? ""), out var weight)
            && weight is >= 0 and <= double.MaxValue
                ? weight
                : throw new InputException(Fault(graph.Names[node], text ?? ""))),
    ];

    internal static double[] Read(InputFile input, Graph graph)
    {
        using var table = new Table(input, sheet: null, (_, sheet) => sheet.FindHeader(NamesNodes) >= 0 ? 1 : 0);
        var names = new MembershipReader(input, graph, (_, _, _) => { });
        var copies = Enumerable.Range(0, graph.Layers is null ? 0 : graph.NodeCount)
            .ToLookup(node => graph.Layers!.ActorOf(node));
        var header = TakeHeader(table, IsNode);
        var (nodeColumn, weightColumn) = Columns(table, header, IsNode);
        var layerColumn = graph.Layers is null ? -1 : header?.Find("layer") ?? -1;
        if (nodeColumn < 0 && MembershipReader.HasTwoOrders(graph))
        {
            throw input.FailFile("its values may follow the nodes' numbers, or the other order in which the network "
                + "lists them; give a table node,weight");
        }

        var width = header is not null && table.IsCommaSeparated ? header.CellCount : int.MaxValue;
        var weights = new double[graph.NodeCount];
        Array.Fill(weights, double.NaN);
        for (var place = 0; table.Next(out var row); place++)
        {
            var name = nodeColumn < 0 ? NameAt(place) : row.Text(nodeColumn);
            name = name == "" ? throw input.Fail("the node is empty") : name;
            name = layerColumn < 0 ? name : $"{name}@{row.Text(layerColumn)}";
            if (row.Count > (header is null ? weightColumn + 1 : width))
            {
                throw input.Fail($"the row of the node {InputFile.Quote(name)} has too many cells; write a weight "
                    + "without a thousands separator, and a name that holds a comma in quotes");
            }

            var weight = row.IsNumber(weightColumn) && table.Decimals.Read(row[weightColumn]) is >= 0 and var read
                ? read
                : throw input.Fail(Fault(name, row.Text(weightColumn)));
            foreach (var node in NodesOf(name).DefaultIfEmpty(-1))
            {
                weights[node < 0 ? throw input.UnknownNode(name, graph) : node] =
                    double.IsNaN(weights[node]) || weights[node] == weight
                        ? weight
                        : throw input.Fail($"the node {InputFile.Quote(name)} has two weights");
            }
        }

        return Array.FindIndex(weights, double.IsNaN) is >= 0 and var missing
            ? throw input.FailFile(Fault(graph.Names[missing], ""))
            : weights;

        IEnumerable<int> NodesOf(string name) => names.Find(name) is >= 0 and var node ? [node] : copies[name];

        bool IsNode(string name) => NodesOf(name).Any();

        string NameAt(int place) => place < graph.NodeCount
            ? graph.Names[place]
            : throw input.Fail($"it lists more weights than the graph's {Numbers.Counted(graph.NodeCount, "node")}");
    }

    private static string Fault(string node, string text)
    {
        if (Numbers.IsMissing(Encoding.UTF8.GetBytes(text))
            && !text.Contains("inf", StringComparison.OrdinalIgnoreCase))
        {
            return $"the node {InputFile.Quote(node)} has no weight";
        }

        var isGrouped = text.All(letter => char.IsAsciiDigit(letter) || ",.' \u00A0".Contains(letter));
        return $"the node {InputFile.Quote(node)} has the weight {InputFile.Quote(text)}, which "
            + (isGrouped ? "needs a decimal point and no thousands separator" : "is not a finite number of at least 0");
    }

    private static bool NamesNodes(TableRow row) => row.Count > 1 && row.Find(ColumnNames.Nodes) >= 0;

    /// <summary>The header stands right above the first row that has a node, or a number alone.</summary>
    private static TableRow? TakeHeader(Table table, Predicate<string> isNode)
    {
        if (table.Sample.Count == 0)
        {
            throw table.Input.FailFile("it lists no nodes");
        }

        var named = table.FindHeader(row => NamesNodes(row) && !isNode(row.Text(row.Find(ColumnNames.Nodes))));
        var above = table.FindHeader(row => row.Count == 1
            ? row.IsNumber(0)
            : !row[0].IsEmpty && row.Texts().Exists(isNode)) - 1;
        var isHeader = above >= 0 && (table.Sample[above][0].IsEmpty || !table.Sample[above].HasNumber);
        return named >= 0 || isHeader ? Headers.Align(table, table.TakeHeader(named >= 0 ? named : above)) : null;
    }

    /// <summary>The column of the node, or -1 if the table has only weights; and that of the weight.</summary>
    private static (int Node, int Weight) Columns(Table table, TableRow? header, Predicate<string> isNode)
    {
        var width = header?.Count ?? table.Sample[0].Count;
        if (width == 1 || header is null)
        {
            return width == 1 && table.Sample.All(row => row.Count == 1) ? (-1, 0) : (0, 1);
        }

        var weight = header.Find("weight", "nodeweight");
        var open = Enumerable.Range(0, width).Where(at => at != weight && header.Key(at) != "layer")
            .Select(at => new Column(table.Sample, at, header)).ToList();
        var named = open.FindAll(column => ColumnNames.Nodes.Contains(header.Key(column.Index)));
        var node = (named.Count > 0 ? named : weight < 0 ? open.SkipLast(1) : open).MaxBy(column => (
            table.Sample.Select(row => row.Text(column.Index)).Distinct().Count(name => isNode(name)),
            !Headers.IsRowNames(column)));
        open.RemoveAll(column => column == node || named.Contains(column));
        open = open.Count > 1 ? open.FindAll(column => !Headers.IsRowNames(column) && !column.IsText) : open;
        return node is not null && (weight >= 0 || open.Count == 1)
            ? (node.Index, weight >= 0 ? weight : open[0].Index)
            : throw new InputException(
                table.Input.Name, header.Line, "cannot tell its columns apart; head them 'node' and 'weight'");
    }
}
