using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Matrix Market: a banner, the size, then entries by coordinates or all cells column by column. A rectangle is a bipartite network.</summary>
internal sealed class MatrixMarketReader(GraphBuilder graph)
{
    private static readonly string[] BannerWords =
        ["matrixmarket", "matrix", "coordinate", "array", "real", "double", "integer", "unsigned-integer", "pattern", "complex", "general", "symmetric", "skew-symmetric", "hermitian"];

    private readonly InputFile _input = graph.Input;
    private readonly LineReader _lines = new(graph.Input);
    private string[] _banner = [];
    private bool _isSkew;
    private int _rows;
    private int _columns;

    private int FirstColumnNode => _rows == _columns ? 0 : _rows;

    public static Graph Read(GraphBuilder graph) => new MatrixMarketReader(graph).Read();

    private Graph Read()
    {
        var size = new Words(ReadComments());
        (_rows, _columns) = (_input.Count(size.Take(), "rows", Limits.Nodes), _input.Count(size.Take(), "columns", Limits.Nodes));
        _isSkew = _banner.Contains("skew-symmetric");
        graph.IsTriangle = _banner.Contains("symmetric");
        graph.IsDeclaredDirected |= _isSkew;
        graph.IsDirectedIfAsymmetric = _rows == _columns && !graph.IsTriangle;
        if (_banner.Contains("complex") || _banner.Contains("hermitian"))
        {
            throw _input.FailFile("its entries are complex numbers, and weights must be real");
        }

        if (_rows != _columns)
        {
            _input.Note(graph.IsTriangle || _isSkew ? throw _input.Fail("a symmetric matrix must be square")
                : $"the matrix is not square, so it was read as a bipartite network whose columns are the nodes from {_rows + 1}");
        }

        if (_banner.Contains("array"))
        {
            ReadArray();
        }
        else
        {
            ReadEntries(_input.Count(size.Take(), "entries", Limits.Edges));
        }

        return graph.Build(FirstColumnNode + _columns);
    }

    /// <summary>Returns the line that gives the size.</summary>
    private ReadOnlySpan<byte> ReadComments()
    {
        while (_lines.Next(out var line))
        {
            line = Words.Trim(line);
            if (!line.IsEmpty && !Words.IsComment(line))
            {
                return line;
            }

            // SuiteSparse tells a directed graph whose arcs happen to be symmetric by "% kind: directed graph".
            var words = System.Text.Encoding.UTF8.GetString(line[..Math.Min(line.Length, 200)]).ToLowerInvariant().Split(['%', ' ', '\t', '\u00a0'], StringSplitOptions.RemoveEmptyEntries);
            _banner = words is ["matrixmarket", ..] ? words : _banner;
            if (_banner.Except(BannerWords).FirstOrDefault() is { } unknown)
            {
                throw _input.Fail($"unknown word {InputFile.Quote(unknown)} in the Matrix Market banner");
            }

            graph.IsDeclaredDirected |= words is ["kind:", "directed", ..];
        }

        throw _input.FailFile("the line with the size of the matrix is missing");
    }

    private void ReadEntries(int claimed)
    {
        var needsValue = _banner.Length > 0 && !_banner.Contains("pattern");
        var entries = 0;
        for (; _lines.NextContent(out var line); entries++)
        {
            var words = new Words(entries < claimed ? line : throw _input.Fail($"the header gives {claimed} entries, but more follow"));
            var (row, column) = (_input.NodeNumber(words.Take(), _rows), _input.NodeNumber(words.Take(), _columns));
            Add(row, column, words.Next(out var value) || needsValue ? graph.Weight(value) : 1);
        }

        if (entries < claimed)
        {
            throw _input.Fail($"the header gives {claimed} entries, but the file ends after {entries}");
        }
    }

    private void ReadArray()
    {
        var words = new WordStream(_lines);
        for (var column = 0; column < _columns && _rows > 0; column++)
        {
            for (var row = _isSkew ? column + 1 : graph.IsTriangle ? column : 0; row < _rows; row++)
            {
                if (words.Cell(_input, row, column) is not 0 and var weight)
                {
                    Add(row, column, weight);
                }
            }
        }

        words.ExpectEnd(_input);
    }

    private void Add(int row, int column, double weight)
    {
        graph.Add(row, FirstColumnNode + column, weight);
        if (_isSkew)
        {
            graph.Add(column, row, -weight);
        }
    }
}
