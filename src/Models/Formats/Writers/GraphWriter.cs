using System.Text;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Writers;

/// <summary>
/// What the writers of all formats share: the text, the graph, and warnings about what the format cannot hold.
/// </summary>
internal sealed class GraphWriter(TextWriter text, Graph graph, Partition? partition, GraphFormat format)
{
    private readonly List<string> _warnings = [];

    public TextWriter Text => text;

    public Graph Graph => graph;

    public Partition? Partition => partition;

    /// <summary>Returns the warnings.</summary>
    public IReadOnlyList<string> Write()
    {
        Action<GraphWriter> write = format switch
        {
            GraphFormat.Csv => output => EdgeListWriter.WriteTable(output, ','),
            GraphFormat.Tsv => output => EdgeListWriter.WriteTable(output, '\t'),
            GraphFormat.Gml => GmlWriter.Write,
            GraphFormat.Pajek => PajekWriter.Write,
            GraphFormat.Metis => MetisWriter.Write,
            GraphFormat.MatrixMarket => MatrixMarketWriter.Write,
            GraphFormat.GraphMl => XmlWriters.WriteGraphMl,
            GraphFormat.Gexf => XmlWriters.WriteGexf,
            GraphFormat.EdgeList => EdgeListWriter.Write,
            _ => throw new InvalidOperationException($"{format} has no writer"),
        };
        write(this);
        if (partition is not null && !format.HoldsCommunities())
        {
            CannotHold("communities", "they are left out");
        }

        var written = format == GraphFormat.Metis && MetisWriter.NodeWeights(graph) is not null ? 1 : 0;
        if (graph.Attributes is { } table && table.Columns.Count + table.Positions.Count > written
            && !format.HoldsCommunities())
        {
            CannotHold("node attributes", "they are left out");
        }

        if (graph.IsTwoMode && format != GraphFormat.Pajek && !format.HoldsCommunities())
        {
            CannotHold("two modes", "--bipartite finds them again when it is read");
        }

        if (format != GraphFormat.Metis && Readers.Diagonal.IsFull(graph))
        {
            Warn("each node has a loop, which may pass for a matrix's diagonal; give --loops when it is read");
        }

        if (graph.Layers is not null)
        {
            CannotHold("layers", "the nodes are named node@layer, and their coupling is left out");
        }

        return _warnings;
    }

    /// <summary>
    /// Text with HTML's entities for what GML or Pajek cannot hold, and for outer blanks, which readers trim.
    /// </summary>
    public static string WithEntities(string name, Predicate<int> isBarred)
    {
        var letters = name.EnumerateRunes().ToArray();
        return string.Concat(letters.Select((letter, at) =>
            letter.Value is '"' or < ' ' || isBarred(letter.Value)
            || (Rune.IsWhiteSpace(letter) && (at == 0 || at == letters.Length - 1))
                ? $"&#{Numbers.Text(letter.Value)};"
                : letter.ToString()));
    }

    public NodePosition? PositionOf(int node) => graph.Attributes?.Positions.ElementAtOrDefault(node);

    /// <summary>The community, the mode, and the graph's own attributes, under distinct names.</summary>
    /// <param name="clean">Makes a name that the format allows.</param>
    /// <param name="reserved">Names that the writer uses itself.</param>
    public List<NodeColumn> NodeColumns(Func<string, string> clean, params string[] reserved)
    {
        var columns = new List<NodeColumn>();
        var own = graph.Attributes?.Columns ?? [];
        if (partition is not null)
        {
            var kind = partition.Kept is { Numbers: null } ? NodeValueKind.Text : NodeValueKind.WholeNumber;
            columns.Add(Column("community", kind, partition.LabelOf));
        }

        // NetworkX's name for the mode.
        if (graph.IsTwoMode && !own.Any(column => column.Name == "bipartite"))
        {
            columns.Add(Column("bipartite", NodeValueKind.WholeNumber, node => Numbers.Text(graph.ModeOf(node))));
        }

        HashSet<string> taken = ["id", "label", .. reserved, .. columns.Select(column => column.Name)];
        foreach (var column in own)
        {
            var name = clean(column.Name);
            while (!taken.Add(name))
            {
                name = "original_" + name;
            }

            columns.Add(column with { Name = name });
        }

        return columns;

        NodeColumn Column(string name, NodeValueKind kind, Func<int, string?> value) =>
            new(name, kind, [.. Enumerable.Range(0, graph.NodeCount).Select(value)]);
    }

    public void Warn(string warning) => _warnings.Add(warning);

    public void CannotHold(string what, string consequence) =>
        _warnings.Add($"the {format.Title()} format cannot hold {what}: {consequence}");

    /// <summary>
    /// The nodes' names after <paramref name="clean"/>, or their numbers from 1 if two would then be equal. No format
    /// holds an empty name.
    /// </summary>
    public string[] Names(Func<string, string>? clean = null)
    {
        var names = graph.Names.Select(name => name == "" ? "_" : clean?.Invoke(name) ?? name).ToArray();
        var changed = Enumerable.Range(0, names.Length).FirstOrDefault(node => names[node] != graph.Names[node], -1);
        if (changed < 0)
        {
            return names;
        }

        var areDistinct = names.Distinct(StringComparer.Ordinal).Count() == names.Length;
        CannotHold($"names such as {InputFile.Quote(graph.Names[changed])}",
            areDistinct ? $"it becomes {InputFile.Quote(names[changed])}" : "nodes are numbered from 1");
        return areDistinct ? names : [.. new Readers.NumberNames(names.Length)];
    }

    /// <summary>For formats that know nodes only by their numbers from 1.</summary>
    public void DropNames()
    {
        if (!graph.Names.SequenceEqual(new Readers.NumberNames(graph.NodeCount)))
        {
            CannotHold("names", "nodes are numbered from 1");
        }
    }

    /// <summary>Writes "source target", and the weight if the graph has weights.</summary>
    public void WriteEdge(string source, string target, double weight)
    {
        text.Write(source);
        text.Write(' ');
        text.Write(target);
        if (graph.IsWeighted)
        {
            text.Write(' ');
            text.Write(Numbers.Text(weight));
        }

        text.WriteLine();
    }
}
