using System.Text;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>An edge a row: SNAP, KONECT, NetworkX, CSV, TSV and worksheets.</summary>
internal sealed class EdgeListReader
{
    private readonly Table _table;
    private readonly GraphBuilder _graph;
    private readonly NodeIndex _nodes;
    private readonly EdgeColumns _columns;
    private readonly byte[] _weightKey;
    private readonly bool _isBipartite;

    private EdgeListReader(Table table, GraphBuilder graph, EdgeListComments comments)
    {
        (_table, _graph, _nodes, _isBipartite) = (table, graph, new NodeIndex(graph.Input), comments.IsBipartite);
        var hasDictionaries = table.Sample.Count > 0 && table.Sample[0][2] is [(byte)'{', ..];
        _columns = hasDictionaries ? new EdgeColumns(0, 1, graph.Options.Unweighted ? -1 : 2) : EdgeColumns.Find(table, graph.Options, guessesHeader: !comments.DeclaresGraph || !table.IsBlankSeparated);
        _weightKey = Encoding.UTF8.GetBytes($"'{graph.Options.Weight ?? "weight"}':");
    }

    public static Graph Read(Table table, GraphBuilder graph, EdgeListComments comments)
    {
        var reader = new EdgeListReader(table, graph, comments);
        graph.IsDeclaredDirected = comments.IsDirected;
        if (comments.IsBipartite)
        {
            graph.Input.Note("the network is bipartite and numbers each side from 1, so the names of the second side start with 'b'");
        }

        var plain = reader.FastPath();
        while (table.Next(out var row))
        {
            reader.Add(row);
            if (table.IsPastSample)
            {
                plain?.Read();
            }
        }

        if (reader._nodes.SortNumbers() is { } newIndex)
        {
            graph.Renumber(newIndex);
        }

        var result = graph.Build(reader._nodes.Names());
        SuspectNames.NoteLookAlikes(graph.Input, result.Names);
        if (reader._columns.Header is null && graph.Options.Header is null && !comments.DeclaresGraph && !table.Sample[0].IsNumber(0) && !table.Sample[0].IsNumber(2))
        {
            SuspectNames.NoteLoneFirstEdge(graph.Input, result);
        }

        return result;
    }

    private PlainEdges? FastPath() =>
        _table is { Text: { } text, IsWhole: false } && _columns is { Source: 0, Target: 1, Weight: -1, Type: -1 } or { Source: 0, Target: 1, Weight: 2, Type: -1, Width: > 2 } && !_isBipartite
            ? new PlainEdges(text, _columns.Weight < 0 ? null : _table.Decimals, _nodes, _graph)
            : null;

    private void Add(Row row)
    {
        var columns = _columns;
        var source = row[columns.Source];
        var target = row[columns.Target];
        if (source.IsEmpty || target.IsEmpty || row.Count > columns.Width)
        {
            throw Misfit(row);
        }

        // Tables joined end to end repeat their header.
        if (source[0] > '9' && target[0] > '9' && IsRepeatedHeader(row))
        {
            _graph.Input.Note("rows that repeat the header were skipped");
            return;
        }

        var weight = columns.Weight < 0 ? 1 : Weight(row[columns.Weight]);
        var isArc = columns.Type >= 0 && Ascii.EqualsIgnoreCase(row[columns.Type], "directed"u8);
        _graph.Add(_nodes.Of(source, escaped: true), _isBipartite ? _nodes.Of([(byte)'b', .. target]) : _nodes.Of(target, escaped: true), weight, isArc);
    }

    private bool IsRepeatedHeader(Row row) =>
        _columns.Header is { } header && row[_columns.Source].SequenceEqual(header[_columns.Source]) && row[_columns.Target].SequenceEqual(header[_columns.Target])
        && row[_columns.Weight].SequenceEqual(header[_columns.Weight]);

    private double Weight(ReadOnlySpan<byte> cell)
    {
        if (cell is not [(byte)'{', ..])
        {
            return cell is [> (byte)'9' and < 0x80, ..] && !Numbers.IsMissing(cell)
                ? throw _graph.Input.Fail($"the weight {_graph.Input.Quote(cell)} is not a number; --columns picks the columns, and a name with blanks needs quotes")
                : _table.Decimals.Read(cell);
        }

        if (cell.IndexOf(_weightKey) is not (>= 0 and var key))
        {
            return 1;
        }

        // NumPy 2 prints np.float64(0.5).
        var value = cell[(key + _weightKey.Length)..];
        value = value.IndexOfAny(",})"u8) is >= 0 and var end ? value[..end] : value;
        return _graph.Weight(Words.Trim(value[(value.IndexOf((byte)'(') + 1)..]));
    }

    private InputException Misfit(Row row) => _graph.Input.Fail(
        row.Count > _columns.Width ? $"the row has {row.Count} cells, but the rows above have {_columns.Width}; a cell that holds the delimiter needs quotes"
        : row.Count == 1 ? $"an edge needs two nodes, but the row holds only {_graph.Input.Quote(row[0])}{(_graph.Input.Line == 1 ? "; for a CP-Lib file give --format cplib" : "")}"
        : $"an edge needs two nodes, but its {(row[_columns.Source].IsEmpty ? "source" : "target")} is empty");
}
