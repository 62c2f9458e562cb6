using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>An adjacency matrix in a table, with or without names.</summary>
internal static class MatrixReader
{
    // Correlations computed in floating point are symmetric only up to rounding.
    private const double Rounding = 1e-12;

    // Up to this width, a square of numbers may as well be a short edge list.
    private const int WidestEdgeList = 4;

    public static bool Recognises(Table table)
    {
        if (table.FindHeader(EdgeColumns.IsHeader) >= 0)
        {
            return false;
        }

        table.SkipLoneTitles();
        var rows = table.Sample;
        if (rows.Count < 2 || rows[0].Count < 2)
        {
            return false;
        }

        var (first, width) = (rows[0], rows[1].Count);
        if (width > WidestEdgeList)
        {
            var isSquare = table.IsWhole ? Math.Abs(rows.Count - width) <= 1 : width >= rows.Count - 1;
            return isSquare && Enumerable.Range(1, width - 1).Count(rows[1].IsNumber) > width / 2;
        }

        if (!table.IsWhole || rows.Count > WidestEdgeList + 1)
        {
            return false;
        }

        // A header whose last names are those of the rows.
        var nodes = rows.Count - 1;
        var skipped = first.Count - nodes;
        if (nodes > 1 && width == nodes + 1 && skipped is 0 or 1 && (first[0].IsEmpty || !first.IsNumber(first.Count - 1))
            && Enumerable.Range(0, nodes).All(node => first[node + skipped].SequenceEqual(rows[node + 1][0])))
        {
            return true;
        }

        return width > 2 && IsSmallMatrix(table, rows.Count == width + 1 && !first.IsNumber(0) ? [.. rows.Skip(1)] : rows);
    }

    public static Graph Read(Table table, GraphBuilder graph)
    {
        var input = table.Input;
        table.SkipLoneTitles();
        var matrix = MatrixFile.Read(table, square: true, graph.Options.Header);
        var rows = matrix.Rows;
        if (rows.Count != matrix.ColumnCount)
        {
            throw input.FailFile($"an adjacency matrix is square, but this has {Numbers.Counted(rows.Count, "row")} of {matrix.ColumnCount}; for an edge list give --columns");
        }

        AlignColumns(input, matrix);
        var symmetric = IsSymmetric(rows);
        (graph.IsTriangle, graph.IsDirectedIfAsymmetric) = (symmetric, !symmetric);
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = symmetric ? row : 0; column < rows.Count; column++)
            {
                graph.AddCell(row, column, rows[row][column]);
            }
        }

        if (!graph.Options.Fisher && !graph.Options.DropLoops && Enumerable.Range(0, rows.Count).All(node => rows[node][node] == 1))
        {
            input.Note("the diagonal of ones was read as self-loops; --no-loops or --fisher leaves it out");
        }

        return graph.Build(rows.Count, (matrix.RowNames ?? matrix.ColumnNames)?.Index().ToDictionary(name => name.Index, name => name.Item));
    }

    /// <summary>Three or four rows are a matrix if their diagonal is zero, or is constant and they are symmetric.</summary>
    private static bool IsSmallMatrix(Table table, IReadOnlyList<Row> rows)
    {
        var cells = from row in Enumerable.Range(0, rows.Count) from column in Enumerable.Range(0, rows.Count) select (row, column);
        if (rows.Any(row => row.Count != rows.Count) || !cells.All(cell => rows[cell.row].IsNumber(cell.column)))
        {
            return false;
        }

        var isMatrix = Enumerable.Range(0, rows.Count).All(node => rows[node][node].SequenceEqual(rows[0][0]))
            && (rows[0][0] is [(byte)'0'] or [(byte)'0', (byte)'.', ..] || cells.All(cell => rows[cell.row][cell.column].SequenceEqual(rows[cell.column][cell.row])));
        table.Input.Note($"these {rows.Count} rows of {rows.Count} numbers were read as {(isMatrix ? "a matrix; --format edgelist" : "an edge list; --format matrix")} reads them otherwise");
        return isMatrix;
    }

    /// <summary>Puts columns that have the rows' names in the rows' order.</summary>
    private static void AlignColumns(InputFile input, MatrixFile matrix)
    {
        if (matrix is not { RowNames: { } rows, ColumnNames: { } columns } || rows.SequenceEqual(columns))
        {
            return;
        }

        var places = columns.Index().DistinctBy(column => column.Item).ToDictionary(column => column.Item, column => column.Index);
        if (rows.Distinct().Count(places.ContainsKey) < rows.Count)
        {
            input.Note("rows and columns have different names; they were matched by position, and named after the rows");
            return;
        }

        foreach (var row in matrix.Rows)
        {
            rows.Select(name => row[places[name]]).ToArray().CopyTo(row, 0);
        }
    }

    private static bool IsSymmetric(IReadOnlyList<double[]> rows)
    {
        for (var row = 0; row < rows.Count; row++)
        {
            for (var column = 0; column < row; column++)
            {
                if (Math.Abs(rows[row][column] - rows[column][row]) > Rounding * Math.Abs(rows[row][column]))
                {
                    return false;
                }
            }
        }

        return true;
    }
}
