using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats;

/// <summary>A rectangle of numbers from a table, with the names that its rows and columns have there.</summary>
internal sealed record MatrixFile(IReadOnlyList<double[]> Rows, IReadOnlyList<string>? RowNames, IReadOnlyList<string>? ColumnNames)
{
    public int ColumnCount => Rows[0].Length;

    /// <summary>Reads delimited text or a workbook. There is at least one row, all rows are equally long, and every number is finite.</summary>
    public static MatrixFile Read(string path) => InputFile.Read(path, input =>
    {
        using var table = new Table(input);
        table.SkipLoneTitles();
        return Read(table, square: false);
    });

    /// <summary>Whether the first row holds names: it has text, or an empty corner above the rows' names.</summary>
    public static bool HasHeader(Table table)
    {
        var first = table.Sample[0];
        if (table.Sample.Count < 2)
        {
            return false;
        }

        var second = table.Sample[1];
        return IsText(first, first.Count - 1) || ((first[0].IsEmpty || IsText(first, 0)) && first[1].SequenceEqual(second[0]))
            || (second.Count == first.Count + 1 && first[0].SequenceEqual(second[0])) || CountsColumns(table);
    }

    /// <summary>With <paramref name="square"/>, a missing value on the diagonal counts as 0.</summary>
    public static MatrixFile Read(Table table, bool square, bool? hasHeader = null)
    {
        var input = table.Input;
        if (table.Sample.Count == 0)
        {
            throw input.FailFile("it holds no numbers");
        }

        var header = table.Sample.Count > 1 && (hasHeader ?? HasHeader(table)) ? table.Sample[0] : null;
        table.Skip(header is null ? 0 : 1);
        var first = table.Sample[0];
        var named = IsText(first, 0) || (header is not null && (header[0].IsEmpty || first.Count == header.Count + 1
            || (square && !header[0].SequenceEqual(first[0]) && header[1].SequenceEqual(first[0]) && !CountsFromZero(header))));
        var skip = named ? 1 : 0;
        var width = first.Count - skip;
        var (rows, rowNames) = (new List<double[]>(), new List<string>());
        while (table.Next(out var row))
        {
            if (row.Count - skip > width || width == 0)
            {
                throw input.Fail($"the row has {Numbers.Counted(row.Count - skip, "number")}, but the first has {width}");
            }

            if (!Limits.FitsInMemory((rows.Count + 1L) * width * 2 * sizeof(double)))
            {
                throw input.Fail("the matrix does not fit in this machine's memory");
            }

            var values = new double[width];
            for (var column = 0; column < width; column++)
            {
                var cell = row[column + skip];
                values[column] = square && column == rows.Count && Numbers.IsMissing(cell) ? 0
                    : cell.IsEmpty ? throw input.Fail($"column {column + skip + 1} is empty; each row needs {Numbers.Counted(width, "number")}")
                    : table.Decimals.Read(cell);
            }

            rows.Add(values);
            rowNames.Add(named ? row.Text(0) : "");
        }

        if (header is not null && header.Count != width && header.Count != width + skip)
        {
            throw new InputException(input.Name, header.Line, $"the header has {Numbers.Counted(header.Count, "name")}, but the rows have {Numbers.Counted(width, "number")}");
        }

        return new MatrixFile(rows, named ? rowNames : null, header is null ? null : [.. Enumerable.Range(header.Count - width, width).Select(header.Text)]);
    }

    private static bool IsText(Row row, int column) => !row.IsNumber(column) && !Numbers.IsMissing(row[column]);

    /// <summary>pandas heads columns without names 0, 1, 2..., which leaves one row too many for a square.</summary>
    private static bool CountsColumns(Table table) =>
        table.Sample[0] is { Count: > 4 } first && CountsFromZero(first) && (!table.IsWhole || table.Sample.Count == first.Count + 1);

    private static bool CountsFromZero(Row row) => Enumerable.Range(0, row.Count).All(column => Numbers.TryCount(row[column], out var number) && number == column);
}
