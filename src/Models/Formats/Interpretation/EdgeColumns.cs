using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Interpretation;

/// <summary>
/// Chooses the columns of an edge list: by the user's options, else by their names, else by their places once row
/// numbers and times are set aside.
/// </summary>
internal sealed class EdgeColumns(Table table, ReadOptions options, TableRow? header)
{
    private const string Ask = "name them with --columns SOURCE,TARGET[,WEIGHT]";

    // Fewer rows than this count 1, 2, 3, or rise, by chance.
    private const int FewestOrderedRows = 6;

    private readonly InputFile _input = table.Input;
    private readonly IReadOnlyList<TableRow> _rows = table.Sample;

    private readonly Column[] _all =
    [
        .. Enumerable.Range(0, header?.Count ?? table.Sample.Max(row => row.Count))
            .Select(index => new Column(table.Sample, index, header)),
    ];

    /// <param name="startsWithNodes">Whether the file's comments promise that each row does.</param>
    /// <param name="isNamedEdgeList">Whether its format makes the third column the weight, whatever follows.</param>
    public EdgeLayout Choose(bool startsWithNodes, bool isNamedEdgeList)
    {
        var layer = Given(options.Layer);
        var weight = Given(options.Weight ?? options.Columns?.ElementAtOrDefault(2));
        var open = _all.Where(column => column.Index != layer && column.Index != weight).ToList();
        var named = header is null ? null : ColumnNames.Ends(header);
        var (source, target) = options.Columns is [var first, var second, ..] ? (Given(first), Given(second))
            : header is not null && ColumnNames.IsEdgeHeader(header) ? named!.Value
            : startsWithNodes && header is null ? (0, 1)
            : FindEnds(open, named);
        if (new[] { source, target, weight, layer }.Where(column => column >= 0).CountBy(column => column)
            .Any(column => column.Value > 1))
        {
            throw _input.FailFile($"one column cannot be two of source, target, weight and layer; {Ask}");
        }

        open.RemoveAll(column => column.Index == source || column.Index == target);
        var isGuessed = options.Columns is null;
        if (isGuessed && weight < 0)
        {
            weight = header is null ? WeightByPlace(open, source, target, startsWithNodes || isNamedEdgeList)
                : WeightByName(open);
        }

        if (isGuessed && layer < 0)
        {
            layer = open.Find(column => ColumnNames.IsLayer(column.Name))?.Index ?? -1;
        }

        var type = header is null ? null : open.Find(column => TableRow.KeyOf(column.Name) == "directed"
            || column.Values.Any(value => value.ToLowerInvariant() is "directed" or "undirected"));
        var hasOwnWords = isGuessed && header is not null && named != (source, target) && options.Layer is null;

        // Between commas, a row that is wider than its header may have a number that a decimal comma split.
        var isWidthKnown = isGuessed
            ? !options.Unweighted || header is not null
            : header is not null && table.IsCommaSeparated && weight >= 0;
        return new EdgeLayout(source, target, weight)
        {
            Header = header,
            Layer = layer,
            IsLog = header is null && open.Exists(column => column.Index != weight && column.HoldsTimes),
            Type = type?.Index ?? -1,
            Relation = FindRelation(open.FindAll(column => column != type), source, target),
            Width = isWidthKnown ? Math.Max(_all.Length, Math.Max(weight, layer) + 1) : int.MaxValue,
            HasTwoKinds = hasOwnWords && ColumnNames.AreTwoKinds(_all[source].Name, _all[target].Name),
            MayHaveTwoKinds = hasOwnWords && !_all[source].Name.Any(char.IsAsciiDigit),
        };
    }

    private int Given(string? name) => name is null ? -1 : table.Column(header, name);

    private (int Source, int Target) FindEnds(List<Column> open, (int Source, int Target)? alike)
    {
        // pandas leaves the two levels of a stacked matrix without names.
        if (open.Count == _all.Length && (header is null
            ? _rows.Any(row => row.Count < 3)
            : _all is [{ Name: "", Values.Count: > 0 }, { Name: "" }, _]))
        {
            return (0, 1);
        }

        List<Column> nodes = [.. open];
        var weight = WeightChoice.Named(open.ConvertAll(column => column.Name), options);
        SetAside(nodes, column => header is not null && Headers.IsRowNames(column));
        SetAside(nodes, column => column.Name == weight);
        SetAside(nodes, column => Times.IsName(column.Name) || ColumnNames.IsLayer(column.Name));

        // After two other columns, numbers under goals1 and goals2 describe the edge.
        if (alike is { } pair && open.Contains(_all[pair.Source]) && open.Contains(_all[pair.Target])
            && !Times.IsName(_all[pair.Source].Name) && _all[pair.Source] is not { IsText: true, HoldsTimes: true }
            && (_all[pair.Source].IsText || nodes.Count(column => column.Index < pair.Source) < 2))
        {
            return pair;
        }

        while (nodes is [var lead, var next, var third, ..] && Precedes(lead, next, third))
        {
            nodes.RemoveAt(0);
        }

        if (nodes is [var one, var other, var last, ..] && one.Overlap(other) == 0
            && (last.IsText || (other.IsText && one.IsNumeric && other.Values.Count <= 1 + (_rows.Count / 10))))
        {
            // In "a likes b", the nodes are the two columns that share names.
            if (one.Overlap(last) + other.Overlap(last) > 0)
            {
                return (one.Overlap(last) >= other.Overlap(last) ? one.Index : other.Index, last.Index);
            }
        }

        var isPlain = nodes.Count switch
        {
            < 2 => false,
            _ when TableRow.KeyOf(nodes[1].Name) is "community" or "modularityclass" => false,
            <= 3 => nodes[1].Name != weight || nodes[1].IsText,
            _ => header is null || (nodes[0].Overlap(nodes[1]) > nodes[1].Overlap(nodes[2])
                && (nodes[0].IsText || nodes[0].WholeNumbers.Length > 0)),
        };
        return isPlain ? (nodes[0].Index, nodes[1].Index) : throw _input.FailFile(
            $"cannot tell which of the columns {InputFile.QuoteAll(_all.Select(column => column.Name))} hold the "
            + $"edges; {Ask}, or give --format matrix");

        static void SetAside(List<Column> columns, Func<Column, bool> isNoNode)
        {
            foreach (var column in columns.Where(isNoNode).Take(columns.Count - 2).ToList())
            {
                columns.Remove(column);
            }
        }
    }

    /// <summary>Whether a column holds times or row numbers, before two others that hold the nodes.</summary>
    private bool Precedes(Column lead, Column next, Column third)
    {
        // The first rows of a large network share few nodes, but whole weights would repeat more.
        var areNodes = next.IsText ? third.IsText : third.WholeNumbers.Length > 0 && (next.Overlap(third) >= 0.2
            || (_rows.Count >= 100 && 2 * third.Values.Count >= _rows.Count && !third.HoldsTimes));
        if (lead.HoldsTimes)
        {
            return lead.Overlap(next) == 0 && (lead.IsText || (areNodes && !next.HoldsTimes));
        }

        if (lead.Ticks)
        {
            return areNodes && (next.IsText || next.WholeNumbers.Any(node => node % 5 != 0))
                && !_rows.Any(row => row[next.Index].SequenceEqual(row[third.Index]));
        }

        if (!areNodes || !lead.CountsRows || _rows.Count < FewestOrderedRows)
        {
            return false;
        }

        // A path, a ring or a tree also lists each node in turn, beside a neighbour that is always on one side of it.
        var pairs = lead.WholeNumbers.Zip(next.WholeNumbers).ToList();
        return next.IsText || !(pairs.SkipLast(1).All(pair => pair.First < pair.Second)
            || pairs.Skip(1).All(pair => pair.First > pair.Second));
    }

    private int WeightByName(List<Column> open)
    {
        open = open.FindAll(column => !Headers.IsRowNames(column));
        var numeric = open.FindAll(column => column.IsMostlyNumeric);
        var name = WeightChoice.Named(open.ConvertAll(column => column.Name), options);
        if (!options.Unweighted)
        {
            name = WeightChoice.Among(_input, name, numeric.ConvertAll(column => column.Measure));
            var time = numeric.Find(column => column.HoldsTimes || Times.IsName(column.Name));
            if (name is null && time is not null)
            {
                _input.Note($"the column {time.Title} holds times, and is not the weight");
            }
        }

        return open.Find(column => column.Name == name)?.Index ?? -1;
    }

    /// <summary>The column after the nodes, unless it holds times, or another has as good a claim.</summary>
    private int WeightByPlace(List<Column> open, int source, int target, bool ignoresLaterColumns)
    {
        var later = open.FindAll(column => column.Index > target);
        if (later.Count == 0)
        {
            // Numbers before a node that neither count the rows nor tell the time may be the output of uniq -c.
            var earlier = open.Find(column => column is { IsNumeric: true, HoldsTimes: false, Ticks: false }
                && !(column.IsDistinct && (column.Rises || column.CountsRows)));
            return earlier is null || options.Unweighted ? -1 : throw _input.FailFile(
                $"{earlier.Title} may be the weight or not; give --weight {earlier.Index + 1} or --unweighted");
        }

        var next = later[0];
        if (!ignoresLaterColumns && _rows.Any(row => row.CellCount != _rows[0].CellCount)
            && (later.Count > 1 || next.IsText))
        {
            throw _input.FailFile("its rows differ in length; if each lists a node and its neighbours, give --format "
                + "adjlist, and if a comma splits a number or a name, put that in quotes");
        }

        // A list that is sorted by weight rises too, but names each pair once.
        var isLog = next.Rises && _rows.Count >= FewestOrderedRows && !ignoresLaterColumns
            && _rows.DistinctBy(row => (row.Raw(source), row.Raw(target))).Count() < _rows.Count;
        if (next.HoldsTimes || (isLog && next.Ticks))
        {
            _input.NoteChange($"{next.Title} holds times, and is not the weight; --weight {next.Index + 1} takes it");
            next = null;
        }

        var rivals = later.Skip(1).Any(column => column.IsNumeric && !column.HoldsTimes && !column.Ticks);
        if (!options.Unweighted && ((rivals && !ignoresLaterColumns) || (isLog && next is not null)))
        {
            throw _input.FailFile($"cannot tell which of {_all.Length} columns hold the edges and their weights; {Ask}"
                + (rivals ? ", or give --format matrix; a number with a decimal comma needs quotes" : ""));
        }

        // Text right after two leading nodes is a fault, such as a name with blanks.
        return next is not null && (target == 1 || !next.IsText) ? next.Index : -1;
    }

    /// <summary>A column that is named as the kind of tie, or the one in the middle of "a likes b".</summary>
    private int FindRelation(List<Column> open, int source, int target)
    {
        var column = open.Find(column => (column.IsText || options.Relations is not null)
            && (header is null ? source < column.Index && column.Index < target : ColumnNames.IsRelation(column.Name)));
        if (options.Relations is null)
        {
            return options is { Layer: null, Columns: null } ? column?.Index ?? -1 : -1;
        }

        return column is not null && options.Layer is null ? column.Index : throw _input.FailFile(
            "--relation needs a column named relation, interaction or type, and in a table excludes --layer");
    }
}
