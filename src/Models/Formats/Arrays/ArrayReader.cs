using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Readers;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Arrays;

/// <summary>The network in an array of NumPy or MATLAB: a matrix, or a narrow array that lists edges.</summary>
internal static class ArrayReader
{
    /// <summary>Source, target, weight and time.</summary>
    private const int WidestList = 4;

    public static (Graph Graph, string Description) Read(GraphBuilder graph, GraphFormat format)
    {
        var input = graph.Input;
        var arrays = format == GraphFormat.Matlab ? MatlabFile.Read(input) : NumPyFile.Read(input);
        var (result, description) = Read(Choose(input, arrays, input.Part(graph.Options.Sheet)), graph, firstName: 1);
        return (result, $"{format.Title()} {description}");
    }

    /// <param name="array">The array.</param>
    /// <param name="graph">Takes its edges.</param>
    /// <param name="firstName">The number that names the first row of a matrix.</param>
    public static (Graph Graph, string Description) Read(StoredMatrix array, GraphBuilder graph, int firstName)
    {
        var input = graph.Input;
        var named = graph.Options.Format is { } name ? FormatNames.Parse(name) : GraphFormat.Table;
        if (array is DenseStoredMatrix dense && AsEdgeRows(dense, graph, named) is { } list)
        {
            return TableReader.Read(list, graph, list.HoldsText && named.IsTable() ? named : GraphFormat.EdgeList);
        }

        var cells = array switch
        {
            UnreadArray unread => throw input.FailFile(unread.Cause),
            DenseStoredMatrix full => full.Cells(withZeros: graph.Options.Probabilities),
            _ => array.Cells(),
        };
        GraphFile.RefuseOptions(graph, "a matrix", "sheet");
        var edges = new EdgeBuffer(input);
        foreach (var (row, column, weight) in cells)
        {
            edges.Add(row < array.Rows ? row : throw new InvalidDataException(),
                column < array.Columns ? column : throw new InvalidDataException(), weight);
        }

        // No memory is set aside on a header's word.
        input.CheckClaim(Math.Max(array.Rows, array.Columns), edges.Count);
        var matrix = new CompressedMatrix(edges.ToMatrix(array.Rows, mirror: false), array.Columns);
        return (matrix.Read(graph, firstName), array is SparseStoredMatrix ? "sparse matrix" : "matrix");
    }

    private static StoredMatrix Choose(InputFile input, List<StoredMatrix> matrices, string? wanted)
    {
        var names = InputFile.QuoteAll(matrices.Select(matrix => matrix.Name));
        if (wanted is not null)
        {
            return matrices.Find(matrix => matrix.Name == wanted)
                ?? throw input.FailFile($"it has no matrix {InputFile.Quote(wanted)}, only {names}");
        }

        var best = matrices.Max(Rank);
        if (matrices.FindAll(matrix => Rank(matrix) == best) is not [var chosen])
        {
            throw input.FailFile($"it holds the matrices {names}; --sheet names the network among them");
        }

        if (matrices.Count(matrix => Rank(matrix) > 0) > 1)
        {
            input.NoteChange($"read {InputFile.Quote(chosen.Name)} of the matrices {names}; --sheet names another");
        }

        return chosen;
    }

    /// <summary>Vectors count least, then rectangles, then squares, then whatever is named as a network.</summary>
    private static int Rank(StoredMatrix matrix)
    {
        if (Math.Min(matrix.Rows, matrix.Columns) < 2)
        {
            return 0;
        }

        var isSquare = matrix.Rows == matrix.Columns;
        var key = TableRow.KeyOf(matrix.Name);
        var isNamed = key is "problema" or "network" or "edges" or "edgelist" or "edgeindex"
            || (isSquare && key is "a" or "adj" or "adjacency");
        return 1 + (isSquare ? 1 : 0) + (isNamed ? 2 : 0);
    }

    /// <summary>The array with an edge in each row; null if it is a matrix.</summary>
    private static DenseStoredMatrix? AsEdgeRows(DenseStoredMatrix dense, GraphBuilder graph, GraphFormat named)
    {
        // PyTorch Geometric keeps the sources in one row, and the targets in another.
        var list = !dense.HoldsText && dense.Rows < Math.Min(dense.Columns, WidestList) ? dense.Transposed() : dense;
        if (dense.HoldsText || named == GraphFormat.EdgeList || graph.Options.Columns is not null)
        {
            return dense.Columns > WidestList ? list : dense;
        }

        var rows = Enumerable.Range(0, Math.Min(list.Rows, Table.SampleRows));
        var ends = rows.SelectMany(row => new[] { list[row, 0], list[row, 1] });
        if (named == GraphFormat.Matrix || list.Rows <= list.Columns || list.Columns is < 2 or > WidestList
            || !ends.All(end => end >= 0 && double.IsInteger(end)) || ends.Max() <= 1)
        {
            return null;
        }

        // Taken for edges, a table of counts has weights of 0, mostly loops and repeats, or hardly a node twice.
        var pairs = rows.Select(row => (list.Text(row, 0), list.Text(row, 1))).ToList();
        var mayBeCounts = list.Rows < Table.SampleRows
            && (rows.Any(row => list.Columns > 2 && list[row, 2] == 0)
                || 2 * pairs.Where(pair => pair.Item1 != pair.Item2).Distinct().Count() < list.Rows
                || ends.Distinct().Count() > list.Rows + 1);
        var isUsualShape = dense.Columns is 2 or 3 || dense.Rows == 2;
        if (isUsualShape && !mayBeCounts)
        {
            graph.Input.NoteChange("the array was read as a list of edges; --format matrix reads two modes");
            return list;
        }

        return mayBeCounts && !isUsualShape ? null : throw graph.Input.FailFile(
            $"an array of {dense.Rows} by {dense.Columns} may be a list of edges or a matrix of two modes; "
                + "give --format edgelist or --format matrix");
    }
}
