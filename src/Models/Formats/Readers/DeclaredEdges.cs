using System.Text;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Interpretation;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>
/// Edges with attributes by name. They are held back until all have been seen, as only then can the attribute of the
/// weight be chosen, by the rule for the columns of a table.
/// </summary>
internal sealed class DeclaredEdges(GraphBuilder graph)
{
    private readonly InputFile _input = graph.Input;
    private readonly List<(int Source, int Target, bool IsArc)> _edges = [];
    private readonly OrderedDictionary<string, Column> _columns = new(StringComparer.Ordinal);

    /// <summary>Whether the format's writers leave out a weight of 1 as a matter of course.</summary>
    public bool OmitsOnes { get; set; }

    /// <summary>Starts an edge. The attributes that follow are its own.</summary>
    public void Add(int source, int target, bool isArc)
    {
        _input.CheckCancellation();
        _edges.Add((source, target, isArc));
    }

    public void Offer(string attribute, string text) => Offer(attribute, Encoding.UTF8.GetBytes(text));

    public void Offer(string attribute, ReadOnlySpan<byte> text)
    {
        var column = ColumnOf(attribute);
        column.Texts?[_edges.Count - 1] = _input.Text(text);
        text = Words.Trim(text);
        if (Numbers.TryReal(text, out var value) && double.IsFinite(value))
        {
            column.Values.Add((_edges.Count - 1, value));
            return;
        }

        column.Kinds?[_edges.Count - 1] = _input.Text(text);
        column.HasText = column.HasText || !(Numbers.IsMissing(text) || Numbers.IsNumber(text));
        if (Numbers.Truth(text) is { } truth)
        {
            column.Values.Add((_edges.Count - 1, truth ? 1 : 0));
        }
        else
        {
            column.Fault ??= (_edges.Count - 1, _input.Line, Encoding.UTF8.GetString(text));
        }
    }

    public void Offer(string attribute, double value)
    {
        if (ColumnOf(attribute) is { Texts: null } column && double.IsFinite(value))
        {
            column.Values.Add((_edges.Count - 1, value));
        }
        else
        {
            Offer(attribute, Numbers.Text(value));
        }
    }

    public bool AllCross(Func<int, int> modeOf) =>
        _edges.TrueForAll(edge => modeOf(edge.Source) != modeOf(edge.Target));

    /// <summary>Hands the edges to the builder.</summary>
    public void Finish(bool isDirected, IReadOnlyList<string> names)
    {
        _input.Line = 0;
        var layers = Layers();
        var weights = Weights(names);
        graph.IsDeclaredDirected = isDirected && _edges.TrueForAll(edge => edge.IsArc);
        var relations = new Relations(graph);
        var kinds = layers is not null ? null
            : _columns.Values.Select(column => column.Kinds).FirstOrDefault(kinds => kinds?.Count == _edges.Count);
        for (var edge = 0; edge < _edges.Count; edge++)
        {
            graph.Layers?.Select(Encoding.UTF8.GetBytes(CsvOutput.Escape(layers![edge])));
            if ((kinds is null ? 1 : relations.Factor(kinds[edge])) is not 0 and var factor)
            {
                graph.Add(_edges[edge].Source, _edges[edge].Target, factor * weights[edge], _edges[edge].IsArc);
            }
        }

        relations.Finish();
    }

    private Column ColumnOf(string attribute)
    {
        if (!_columns.TryGetValue(attribute, out var column))
        {
            var mayBeLayer = ColumnNames.IsLayer(attribute)
                || attribute.Equals(graph.Options.Layer, StringComparison.OrdinalIgnoreCase);
            _columns[attribute] = column = new Column
            {
                Texts = mayBeLayer ? [] : null,
                Kinds = ColumnNames.IsRelation(attribute) ? [] : null,
            };
        }

        return column;
    }

    /// <summary>The attribute of this very name, else of this name in another case.</summary>
    private string? Find(string name) => _columns.ContainsKey(name) ? name
        : _columns.Keys.FirstOrDefault(known => known.Equals(name, StringComparison.OrdinalIgnoreCase));

    /// <summary>Each edge's layer; null unless layers were asked for.</summary>
    private Dictionary<int, string>? Layers()
    {
        if (graph.Options.Layer is { } wanted)
        {
            return _columns.GetValueOrDefault(Find(wanted) ?? wanted)?.Texts is { } all && all.Count == _edges.Count
                ? all
                : throw _input.FailFile($"not every edge has the attribute {InputFile.Quote(wanted)} of --layer");
        }

        var unasked = _columns.FirstOrDefault(column =>
            column.Value.Texts?.Count == _edges.Count && column.Value.Texts.Values.Distinct().Count() > 1).Key;
        var isSettled = graph.Options is not { Weight: null, Unweighted: false };
        return unasked is null || isSettled ? null : throw _input.FailFile(
            $"the edges lie in several layers; give --layer {InputFile.Quote(unasked)} to keep them apart, "
                + "or --weight NAME or --unweighted to take them as one");
    }

    private double[] Weights(IReadOnlyList<string> names)
    {
        var weights = new double[_edges.Count];
        Array.Fill(weights, 1);
        if (_edges.Count == 0 || ChooseWeight() is not { } chosen)
        {
            return weights;
        }

        var column = _columns[chosen];
        column.Values.ForEach(value => weights[value.Edge] = value.Number);
        if (graph.Options.Unweighted)
        {
            return Array.ConvertAll(weights, weight => weight == 0 ? 0.0 : 1);
        }

        if (column.Fault is var (edge, line, text))
        {
            _input.Line = line;
            throw _input.Fail(
                (text == "" ? "the weight is empty" : $"the weight {InputFile.Quote(text)} is not a finite number")
                + $", between {InputFile.Quote(names[_edges[edge].Source])} and "
                + InputFile.Quote(names[_edges[edge].Target]));
        }

        if (graph.Options.Weight is null && chosen.ToLowerInvariant() is not ("weight" or "value"))
        {
            _input.NoteChange($"the edge attribute {InputFile.Quote(chosen)} is the weight; --unweighted drops it");
        }

        if (!OmitsOnes && _edges.Count - column.Values.DistinctBy(value => value.Edge).Count() is > 0 and var bare)
        {
            _input.NoteChange($"{Numbers.Counted(bare, "edge")} without a weight got the weight 1");
        }

        return weights;
    }

    private string? ChooseWeight()
    {
        if (graph.Options.Weight is { } wanted)
        {
            return Find(wanted) ?? throw _input.FailFile($"no edge has the attribute {InputFile.Quote(wanted)}");
        }

        var numeric = _columns.Where(column => !column.Value.HasText && column.Value.Texts is null).ToList();
        var named = Find("weight") ?? WeightChoice.Named([.. numeric.Select(column => column.Key)], graph.Options);
        var varying = numeric.Where(column => Varies(column.Value) || column.Key == named).Select(column =>
            new Measure(column.Key, [.. column.Value.Values.Take(Table.SampleRows).Select(value => value.Number)]));
        return graph.Options.Unweighted ? named : WeightChoice.Among(_input, named, [.. varying]);
    }

    private bool Varies(Column column) => column.Values is [var first, ..]
        && (column.Values.Count < _edges.Count || column.Values.Exists(value => value.Number != first.Number));

    private sealed class Column
    {
        /// <summary>Of two values for one edge, the later holds.</summary>
        public List<(int Edge, double Number)> Values { get; } = [];

        /// <summary>The values as text, if they may name layers.</summary>
        public Dictionary<int, string>? Texts { get; init; }

        /// <summary>The values that are text, if they may name relations.</summary>
        public Dictionary<int, string>? Kinds { get; init; }

        public bool HasText { get; set; }

        /// <summary>The first value that can be no weight.</summary>
        public (int Edge, long Line, string Text)? Fault { get; set; }
    }
}
