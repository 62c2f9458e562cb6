using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>Which columns of an edge list mean what; -1 for one that is absent.</summary>
/// <param name="Source">The first node.</param>
/// <param name="Target">The second node.</param>
/// <param name="Weight">The weight.</param>
/// <param name="Type">Gephi's column of "Directed" and "Undirected".</param>
/// <param name="Width">The most cells that a row may have.</param>
internal sealed record EdgeColumns(int Source, int Target, int Weight, int Type = -1, int Width = int.MaxValue)
{
    private static readonly string[] Sources =
        ["source", "from", "src", "sourceid", "sourcenode", "fromnode", "fromnodeid", "fromid", "node1", "nodea", "id1", "vertex1", "origin", "sender", "protein1", "gene1"];

    private static readonly string[] Targets =
        ["target", "to", "dst", "dest", "targetid", "targetnode", "tonode", "tonodeid", "toid", "node2", "nodeb", "id2", "vertex2", "destination", "receiver", "recipient", "protein2", "gene2"];

    private static readonly string[] Weights = ["weight", "weights", "edgeweight", "value", "w", "strength", "count", "rating", "score", "combinedscore", "correlation", "sign"];

    public Row? Header { get; private init; }

    /// <summary>In a network of words, "from to 5" is an edge.</summary>
    public static bool IsHeader(Row row) => row.Find(Sources) >= 0 && row.Find(Targets) >= 0 && !(row.Count == 3 && row.IsNumber(2));

    /// <summary>Finds the columns, and leaves the table at its first edge.</summary>
    public static EdgeColumns Find(Table table, ReadOptions options, bool guessesHeader)
    {
        var header = TakeHeader(table, options, guessesHeader);
        if (table.Sample.Count == 0)
        {
            throw table.Input.FailFile("it holds no edges");
        }

        var weight = options.Weight ?? (options.Columns is [_, _, var third] ? third : null);
        var columns = options.Columns is [var source, var target, ..] ? new EdgeColumns(table.Column(header, source), table.Column(header, target), -1)
            : header is not null && IsHeader(header) ? ByName(table, header, weight is null && !options.Unweighted)
            : ByPlace(table, header, options);
        columns = columns with { Header = header, Weight = options.Unweighted ? -1 : weight is null ? columns.Weight : table.Column(header, weight) };
        return columns.Source != columns.Target ? columns : throw table.Input.FailFile("--columns names the same column for source and target");
    }

    private static Row? TakeHeader(Table table, ReadOptions options, bool guessesHeader)
    {
        if (options.Header == false)
        {
            return null;
        }

        var named = options.Columns?.FirstOrDefault(column => !column.All(char.IsAsciiDigit));
        var place = named is null ? table.FindHeader(IsHeader) : table.FindHeader(row => row.Count > 1 && row.Find(Row.KeyOf(named)) >= 0);

        // Several rows of the header's own width above it are edges, and no title.
        var isKnown = place >= 0 && (named is not null || place < 2 || table.Sample.Take(place).Any(row => row.Count != table.Sample[place].Count));
        if (!isKnown)
        {
            table.SkipLoneTitles();
            place = table.Sample.Count == 0 ? -1 : options.Header == true || named is not null ? 0 : guessesHeader ? TextAboveNumbers(table) : -1;
        }

        if (place < 0)
        {
            return null;
        }

        var header = table.TakeHeader(place);
        if (!isKnown && options.Header is null)
        {
            table.Input.Note($"line {header.Line} was taken as a header; --no-header reads it as an edge");
        }

        return header;
    }

    /// <summary>A header with unknown names shows by its text, above numbers for nodes or for weights.</summary>
    private static int TextAboveNumbers(Table table)
    {
        var rows = table.Sample;
        var firstNumbered = table.FindHeader(row => row.IsNumber(0) || (row.IsNumber(1) && row.Count < 4));
        if (firstNumbered > 0 && rows.Count >= 3 * firstNumbered && rows.Skip(firstNumbered).All(row => row.IsNumber(0) && row.IsNumber(1)))
        {
            return firstNumbered - 1;
        }

        var first = rows[0];
        return rows.Count > 1 && !first.IsNumber(0) && !first.IsNumber(1) && !first.IsNumber(2) && !Numbers.IsMissing(first[2]) && rows[1].IsNumber(2)
            && !rows.Skip(1).Any(row => Names(row, first[0]) || Names(row, first[1])) ? 0 : -1;
    }

    private static bool Names(Row row, ReadOnlySpan<byte> node) => row[0].SequenceEqual(node) || row[1].SequenceEqual(node);

    private static EdgeColumns ByName(Table table, Row header, bool seeksWeight)
    {
        // R's write.table heads every column but the first, which numbers the rows.
        var shift = table.IsBlankSeparated && table.Sample.All(row => row.Count == header.Count + 1) && table.Sample[0][0].SequenceEqual("1"u8) ? 1 : 0;
        var (source, target, weight, type) = (header.Find(Sources), header.Find(Targets), header.Find(Weights), header.Find("type"));
        var others = Enumerable.Range(0, header.Count).Where(column => column != source && column != target);
        weight = weight >= 0 ? weight : others.FirstOrDefault(column => header.Key(column).StartsWith("weight", StringComparison.Ordinal), -1);
        if (seeksWeight && weight < 0 && others.FirstOrDefault(column => header.Key(column) is not ("" or "id") && table.Sample[0].IsNumber(column + shift), -1) is >= 0 and var unused)
        {
            table.Input.Note($"the column {table.Input.Quote(header[unused])} was not taken as the weight; --weight names the column that is");
        }

        return new EdgeColumns(source + shift, target + shift, weight < 0 ? -1 : weight + shift, type < 0 ? -1 : type + shift, header.Count + shift);
    }

    private static EdgeColumns ByPlace(Table table, Row? header, ReadOptions options)
    {
        var first = table.Sample[0];
        var width = header is null ? table.Sample.Max(row => row.Count) : Math.Max(header.Count, first.Count);
        var isForced = options.Format is { } format && FormatNames.Parse(format) == GraphFormat.EdgeList;
        if ((header is not null && width > 3) || (first.Count > 4 && !isForced))
        {
            throw new InputException(table.Input.Name, (header ?? first).Line,
                $"cannot tell which of {width} columns hold the edges; name them with --columns SOURCE,TARGET,WEIGHT, or give the format with --format");
        }

        if (first.Count > 3 && options.Weight is null && !options.Unweighted)
        {
            table.Input.Note("column 3 was taken as the weight, and later columns were ignored; --columns picks others");
        }

        var isLabel = header is not null && !table.Sample.Any(row => row.IsNumber(2)) && header.Find(Weights) != 2;
        return new EdgeColumns(0, 1, width > 2 && !isLabel ? 2 : -1, Width: options.Unweighted ? int.MaxValue : header is null && first.Count > 2 ? first.Count : width);
    }
}
