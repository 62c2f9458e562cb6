using System.Globalization;
using Qmax.Models.Formats;

namespace Qmax.Models.Objectives;

/// <summary>Reads <see cref="BluePriors"/> from matrix files, and puts their rows and columns into the graph's order.</summary>
internal sealed class PriorFiles
{
    private readonly Graph _graph;

    /// <summary>Each node's row in a matrix without names.</summary>
    private readonly int[] _plainRows;

    public PriorFiles(Graph graph)
    {
        _graph = graph;

        // An edge list may meet its numbered nodes in any order, but a matrix goes by their numbers.
        var numbers = graph.Names.Select(name => long.TryParse(name, NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out var number) ? number : (long?)null).ToArray();
        _plainRows = numbers.Contains(null) ? Labels.Singletons(graph.NodeCount) : Ranks(numbers);
    }

    public BluePriors Read(string? means, string? variances, string? covariance, string? mask)
    {
        PriorBlueObjective.RequireSize(_graph);
        var permitted = ByNodes(mask, cell => cell is 0 or 1 ? cell == 1 : throw new InputException(mask!, null, "a mask holds only 0 and 1"));
        return new BluePriors
        {
            Mask = permitted,
            Means = ByNodes(means, cell => cell),
            Variances = ByNodes(variances, cell => cell),
            Covariance = covariance is null ? null : ByPairs(covariance, permitted),
        };
    }

    private static int[] Ranks<T>(T[] keys)
    {
        var ranks = new int[keys.Length];
        foreach (var (rank, item) in Enumerable.Range(0, keys.Length).OrderBy(item => keys[item]).Index())
        {
            ranks[item] = rank;
        }

        return ranks;
    }

    private static MatrixFile ReadSquare(string path, int size, string items)
    {
        var matrix = MatrixFile.Read(path);
        return matrix.Rows.Count == size && matrix.ColumnCount == size ? matrix
            : throw new InputException(path, null, $"the matrix is {matrix.Rows.Count} by {matrix.ColumnCount}, but needs a row and a column for each of {size} {items}");
    }

    private static T[,] Arrange<T>(MatrixFile matrix, int[] rows, int[] columns, Func<double, T> convert)
    {
        var cells = new T[rows.Length, columns.Length];
        for (var i = 0; i < rows.Length; i++)
        {
            for (var j = 0; j < columns.Length; j++)
            {
                cells[i, j] = convert(matrix.Rows[rows[i]][columns[j]]);
            }
        }

        return cells;
    }

    private T[,]? ByNodes<T>(string? path, Func<double, T> convert)
    {
        if (path is null)
        {
            return null;
        }

        var matrix = ReadSquare(path, _graph.NodeCount, "nodes");
        return Arrange(matrix, Places(matrix.RowNames ?? matrix.ColumnNames), Places(matrix.ColumnNames ?? matrix.RowNames), convert);

        int[] Places(IReadOnlyList<string>? names) => names?.ToList() is not { } list ? _plainRows
            : [.. _graph.Names.Select(name => list.IndexOf(name) is >= 0 and var place ? place : throw new InputException(path, null, $"the matrix does not name the node '{name}'"))];
    }

    private double[,] ByPairs(string path, bool[,]? mask)
    {
        var rows = Ranks([.. PriorPairs.Permitted(_graph, mask)
            .Select(pair => (First: _plainRows[pair.Source], Second: _plainRows[pair.Target]))
            .Select(pair => _graph.IsDirected || pair.First <= pair.Second ? pair : (pair.Second, pair.First))]);
        return Arrange(ReadSquare(path, rows.Length, "permitted pairs"), rows, rows, cell => cell);
    }
}
