using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Matrix Market: a banner, the size, then entries by coordinates or all cells column by column.</summary>
internal sealed class MatrixMarketReader(GraphBuilder graph)
{
    private static readonly string[] BannerWords =
    [
        "matrixmarket", "matrix", "coordinate", "array", "real", "double", "integer", "unsigned-integer", "pattern",
        "complex", "general", "symmetric", "skew-symmetric", "hermitian",
    ];

    private readonly InputFile _input = graph.Input;
    private readonly LineReader _lines = new(graph.Input);
    private string[] _banner = [];
    private byte[] _lastComment = [];
    private bool _isSkew;
    private bool _isTwoMode = graph.Options.Bipartite;
    private int _rows;
    private int _columns;

    private int FirstColumnNode => _isTwoMode ? _rows : 0;

    public static Graph Read(GraphBuilder graph) => new MatrixMarketReader(graph).Read();

    private Graph Read()
    {
        var line = ReadComments();
        var isSizeCommented = IsSizeCommented(line);
        var size = new Words(isSizeCommented ? _lastComment : line);
        _rows = _input.Count(size.Take(), "rows", InputLimits.Nodes);
        _columns = _input.Count(size.Take(), "columns", InputLimits.Nodes);
        if (isSizeCommented)
        {
            _input.Note($"the size line is commented out, so the comment {_input.Quote(_lastComment)} was taken as it");
        }

        ApplyBanner();
        if (_banner.Contains("array"))
        {
            ReadArray();
        }
        else
        {
            ReadEntries(_input.Count(size.Take(), "entries", InputLimits.Edges), isSizeCommented ? line : default);
        }

        return graph.Build(FirstColumnNode + _columns);
    }

    private void ApplyBanner()
    {
        if (_banner.Contains("complex") || _banner.Contains("hermitian"))
        {
            throw _input.FailFile("its entries are complex numbers, and weights must be real");
        }

        _isSkew = _banner.Contains("skew-symmetric");
        graph.IsTriangle = _banner.Contains("symmetric");
        graph.IsDeclaredDirected |= _isSkew;
        var isHalf = graph.IsTriangle || _isSkew;
        if (isHalf && _rows != _columns)
        {
            throw _input.Fail("a symmetric matrix must be square");
        }

        _isTwoMode = !isHalf && (_isTwoMode || _rows != _columns);
        graph.IsDirectedIfAsymmetric = !_isTwoMode && !graph.IsTriangle;
        if (_isTwoMode)
        {
            graph.StartSecondMode(_rows);
            _input.Note($"the matrix was read as a two-mode network, whose columns are the nodes from {_rows + 1}");
        }
    }

    /// <summary>Returns the first line that is no comment.</summary>
    private ReadOnlySpan<byte> ReadComments()
    {
        while (_lines.Next(out var line))
        {
            line = Words.Trim(line);
            if (line.IsEmpty)
            {
                continue;
            }

            if (!Words.IsComment(line))
            {
                return line;
            }

            _lastComment = Words.Trim(line[..Math.Min(line.Length, 200)].TrimStart("%#"u8)).ToArray();
            var words = System.Text.Encoding.UTF8.GetString(_lastComment).ToLowerInvariant()
                .Split(['%', ' ', '\t', '\u00a0'], StringSplitOptions.RemoveEmptyEntries);
            _banner = words is ["matrixmarket", ..] ? words : _banner;
            if (_banner.Except(BannerWords).FirstOrDefault() is { } unknown)
            {
                throw _input.Fail($"unknown word {InputFile.Quote(unknown)} in the Matrix Market banner");
            }

            // SuiteSparse's comment tells what a square cannot: "% kind: directed graph", "% kind: bipartite graph".
            graph.IsDeclaredDirected |= words is ["kind:", "directed", ..];
            _isTwoMode |= words is ["kind:", ..] && words.Contains("bipartite");
        }

        throw _input.FailFile("the line with the size of the matrix is missing");
    }

    /// <summary>Whether the last comment is three counts, and the line below is an entry within them.</summary>
    private bool IsSizeCommented(ReadOnlySpan<byte> line)
    {
        var comment = new Words(_lastComment);
        var entry = new Words(line);
        if (_banner.Contains("array")
            || !Numbers.TryCount(comment.Take(), out var rows) || !Numbers.TryCount(comment.Take(), out var columns)
            || !Numbers.TryCount(comment.Take(), out _) || !comment.Rest.IsEmpty
            || !Numbers.TryCount(entry.Take(), out var row) || !Numbers.TryCount(entry.Take(), out var column))
        {
            return false;
        }

        var mayBeSize = Numbers.TryCount(entry.Take(), out _) && row == rows && column == columns;
        return !mayBeSize && row <= rows && column <= columns;
    }

    /// <param name="claimed">The header's count of entries.</param>
    /// <param name="line">The first entry, if it has been read already.</param>
    private void ReadEntries(int claimed, ReadOnlySpan<byte> line)
    {
        var needsValue = _banner.Length > 0 && !_banner.Contains("pattern");
        var entries = 0;
        for (; !line.IsEmpty || _lines.NextContent(out line); line = default)
        {
            if (++entries > claimed)
            {
                throw _input.Fail($"the header gives {claimed} entries, but more follow");
            }

            var words = new Words(line);
            var row = _input.NodeNumber(words.Take(), _rows);
            var column = _input.NodeNumber(words.Take(), _columns);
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
                if (words.Cell(_input, row, column) is var weight && (weight != 0 || graph.Options.Probabilities))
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
