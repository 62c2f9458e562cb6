using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Interpretation;

/// <summary>Finds the row or the comment that names a table's columns.</summary>
internal static class Headers
{
    /// <summary>Drops an edge list's header from the table, with the title above it. Null if it has none.</summary>
    public static TableRow? TakeForEdges(Table table, ReadOptions options)
    {
        if (options.Header == false || table.Sample.Count == 0)
        {
            return null;
        }

        var isKnown = Naming([.. options.Columns ?? [], options.Weight, options.Layer]) ?? ColumnNames.IsEdgeHeader;
        var place = table.FindHeader(isKnown);

        // Several rows of its own width above it are edges, and no title.
        if (place >= 0 && (place < 2 || table.Sample.Take(place).Any(row => row.Count != table.Sample[place].Count)))
        {
            return Align(table, table.TakeHeader(place));
        }

        table.SkipLoneTitles();
        var comments = InComments(table).ToList();
        if (comments.Find(isKnown) is { } known)
        {
            return known;
        }

        if (FindUnlikeRow(table) is >= 0 and var unlike)
        {
            return Align(table, table.TakeHeader(unlike));
        }

        var isDataFirst = table.Sample[0].HasNumber || Recurs(table.Sample);
        return comments.Find(comment => isDataFirst && (options.Header == true || NamesEdgeColumns(comment)))
            ?? (options.Header == true ? Align(table, table.TakeHeader(0)) : null);
    }

    /// <summary>Whether some words name the columns of an edge list, unlike the remark "calls by year".</summary>
    public static bool NamesEdgeColumns(TableRow words) => ColumnNames.Ends(words) is not null
        || (words.Count > 2 && words.Find("by", "of", "in", "over", "per", "with", "the", "and", "for", "is") < 0
            && (WeightChoice.Named(words.Texts()) is not null || words.Texts().Exists(Times.IsName)));

    /// <summary>The first of the user's columns that is given by name, as a test for the header's row.</summary>
    public static Predicate<TableRow>? Naming(IEnumerable<string?>? columns) =>
        columns?.FirstOrDefault(column => column is not null && !column.All(char.IsAsciiDigit)) is { } name
            ? row => row.Count > 1 && row.Find(TableRow.KeyOf(name)) >= 0
            : null;

    /// <summary>The comments above the rows that have a name for each column, the nearest first.</summary>
    public static IEnumerable<TableRow> InComments(Table table) => table is { Text: { } text, Sample: [var first, ..] }
        ? text.CommentRows().Where(comment => comment.Line < first.Line && !comment.HasNumber
            && comment.Count >= first.Count && comment.Count <= table.Sample.Max(row => row.CellCount))
        : [];

    /// <summary>The header with a cell for each column of the rows below it.</summary>
    public static TableRow Align(Table table, TableRow header) =>
        IsShort(table, header, table.Sample) ? header.WithEmptyCorner() : header;

    /// <summary>Whether the first row leaves a column of row names without a name, as R and pandas do.</summary>
    public static bool IsAboveRowNames(Table table) => table.Sample is [var first, _, ..]
        && table.Sample.Skip(1).ToList() is var rest
        && (first[0].IsEmpty
            ? rest.TrueForAll(row => !row[0].IsEmpty)
            : (!first.HasNumber || first.IsQuoted(0)) && IsShort(table, first, rest));

    /// <summary>Whether a column under a header only numbers or names the rows.</summary>
    public static bool IsRowNames(Column column) => column.Name == ""
        || column.Name.StartsWith("Unnamed", StringComparison.Ordinal)
        || (ColumnNames.IsRowNumber(column.Name) && column.Values.Count > 2 && column.CountsRows);

    /// <summary>Whether a header is one cell short because the rows start with their names, as R writes them.</summary>
    private static bool IsShort(Table table, TableRow header, IReadOnlyList<TableRow> rows)
    {
        var (first, second, third) = (new Column(rows, 0), new Column(rows, 1), new Column(rows, 2));
        if (header[0].IsEmpty || rows.Count == 0 || rows.Any(row => row.CellCount <= header.Count)
            || rows.Max(row => row.Count) != header.Count + 1 || !first.IsDistinct)
        {
            return false;
        }

        // The extra cell may as well be a weight without a name, or between commas the decimals of a number.
        var isApart = first.Overlap(second) + first.Overlap(third) == 0;
        return first.WholeNumbers.Length == 0
            ? isApart && (rows[0].IsQuoted(0) || (third.IsText && second.Overlap(third) > 0))
            : rows[0].IsQuoted(0) || (isApart && third.IsText) || (table.IsCommaSeparated
                ? rows.Count > 4 && first.CountsRows
                : header.Count != 2 || 2 * second.Overlap(third) >= first.Overlap(second));
    }

    /// <summary>The place of a header whose names are not known, but which is unlike the rows below; or -1.</summary>
    private static int FindUnlikeRow(Table table)
    {
        var rows = table.Sample;
        var first = rows[0];
        var rest = rows.Skip(1).ToList();
        var columns = Enumerable.Range(0, Math.Min(first.Count, 20)).Select(at => new Column(rest, at)).ToList();
        if (rest.Count == 0 || first.Count < 2)
        {
            return -1;
        }

        // A row that heads groups of columns has gaps, which the names in the row below it fill.
        var named = Enumerable.Range(0, columns.Count).Where(rest[0].IsText).ToList();
        if (!first.HasNumber && !rest[0].HasNumber && named.Exists(at => first[at].IsEmpty)
            && named.Exists(at => new Column(rest[1..], at).IsNumeric))
        {
            return 1;
        }

        if (IsAboveRowNames(table))
        {
            return 0;
        }

        // pandas heads columns without names 0, 1, 2, which is no edge above text, or above numbers such as 2.0.
        if (first.CountsFrom(0))
        {
            return columns.Exists(column => (column.Index < 2 && column.IsText) || (column.IsNumeric
                && column.Values.All(value => value.Contains('.'))
                && column.Values.Any(value => value.EndsWith(".0", StringComparison.Ordinal)))) ? 0 : -1;
        }

        // Rows of text above numbered nodes are a title and a header.
        var numbered = table.FindHeader(row => row.IsNumber(0) || (row.IsNumber(1) && row.Count < 4));
        if (numbered > 0 && (numbered == 1 || rows.Count >= 3 * numbered)
            && !rows.Skip(numbered).Any(row => row.IsText(0) || row.IsText(1)))
        {
            return numbered - 1;
        }

        // "node1 node2" is an edge where other nodes are named so.
        var stem = Stem(first.Raw(0));
        var isApart = !Recurs(rows) && !rest.SelectMany(row => row.Cells().Take(2)).Any(name => Stem(name) == stem);
        var isAboveNumbers = columns.Exists(column => first.IsText(column.Index) && column.IsMostlyNumeric
            && (column.Index > 1 || (isApart && rest.Count > 2 && column.IsNumeric)));
        var isNamed = isApart && (NamesEdgeColumns(first) || ColumnNames.NamesAnEnd(first));
        return !first.HasNumber && (isAboveNumbers || isNamed) ? 0 : -1;

        static string Stem(string name) => name.TrimEnd("0123456789".ToCharArray());
    }

    /// <summary>Whether one of the first two cells of the first row is a node of another row.</summary>
    private static bool Recurs(IReadOnlyList<TableRow> rows) =>
        rows.Skip(1).SelectMany(row => row.Cells().Take(2)).Intersect(rows[0].Cells().Take(2)).Any();
}
