using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Memberships;
using Qmax.Models.Formats.Writers;

namespace Qmax.Models.Formats;

/// <summary>Reads and writes partitions.</summary>
public static class PartitionFile
{
    /// <summary>
    /// Reads a partition of the graph's nodes from a table, a .clu file, a result in JSON, or the node attribute of a
    /// network file.
    /// </summary>
    /// <param name="path">The file, or "-" for standard input.</param>
    /// <param name="graph">The graph whose nodes the file names.</param>
    /// <param name="options">Of these, the encoding counts, and the columns of node and community.</param>
    /// <param name="note">Told how the file was read.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">
    /// The file is malformed, or does not put each node of the graph, and no other, in one community.
    /// </exception>
    public static Partition Read(string path, Graph graph, ReadOptions? options = null, Action<string>? note = null,
        CancellationToken cancellation = default) =>
        ReadLabelled(path, graph, options, note, cancellation).Partition;

    /// <summary>
    /// Reads a <see cref="SolveOptions.Start"/>, with its labels, from any file that <c>Read</c> takes. Nodes that the
    /// file lacks are new and start alone, and those that the graph lacks are passed over.
    /// </summary>
    /// <exception cref="InputException">The file is malformed, or seems to be of another network.</exception>
    public static Partition ReadStart(string path, Graph graph, ReadOptions? options = null,
        Action<string>? note = null, CancellationToken cancellation = default) => InputFile.Read(
        path, input => ReadStart(input, graph, options ?? new()), options?.ForOtherFile(), note, cancellation);

    /// <summary>
    /// Reads a partition without its network. The graph has the nodes that the file names, and no edge.
    /// </summary>
    internal static (Graph Nodes, Partition Partition) ReadWithNodes(
        string path, ReadOptions options, Action<string>? note, CancellationToken cancellation)
    {
        return InputFile.Read(path, Read, options.ForOtherFile(), note, cancellation);

        (Graph, Partition) Read(InputFile input)
        {
            var homes = new OrderedDictionary<string, int>();
            var reader = new MembershipReader(input, Graph.FromEdges(0, []), (_, name, community) =>
                homes[name] = homes.GetValueOrDefault(name, community) == community ? community : throw Twice(input, name));
            reader.Read(options);
            return (Graph.FromEdges(homes.Count, [], names: [.. homes.Keys]), new Partition([.. homes.Values]));
        }
    }

    /// <summary>Also gives what the file calls each community of the partition.</summary>
    internal static (Partition Partition, string[] Labels) ReadLabelled(
        string path, Graph graph, ReadOptions? options, Action<string>? note, CancellationToken cancellation) =>
        InputFile.Read(path, input => ReadLabelled(input, graph, options ?? new ReadOptions()), options?.ForOtherFile(),
            note, cancellation);

    /// <summary>The partition in which nodes are together just if they have the same value of an attribute.</summary>
    /// <param name="graph">A graph that was read with <see cref="ReadOptions.KeepAttributes"/>.</param>
    /// <param name="name">The attribute.</param>
    /// <exception cref="InputException">The graph, or one of its nodes, lacks the attribute.</exception>
    public static Partition FromAttribute(Graph graph, string name)
    {
        var labels = LabelsOf(graph, name);
        return Array.IndexOf(labels, -1) is >= 0 and var node
            ? throw new InputException($"the node {InputFile.Quote(graph.Names[node])} has no attribute "
                + $"{InputFile.Quote(name)}, or one such as -1 or NA that marks it as unlabelled")
            : new Partition(labels);
    }

    /// <exception cref="InputException">The nodes have no such attribute.</exception>
    internal static NodeColumn AttributeOf(Graph graph, string name)
    {
        var known = InputFile.QuoteAll(graph.Attributes?.Columns.Select(other => other.Name) ?? []);
        return graph.Attributes?.Find(name) ?? throw new InputException(
            $"the nodes have no attribute {InputFile.Quote(name)}{(known == "" ? "" : ", only ")}{known}");
    }

    /// <summary>A number for each value of an attribute, and -1 for a node that is unlabelled.</summary>
    internal static int[] LabelsOf(Graph graph, string name)
    {
        var values = AttributeOf(graph, name).Values.Select(value => value ?? "").ToList();
        var numbers = values.Except(Unlabelled.Among(values)).Index().ToDictionary(at => at.Item, at => at.Index);
        return [.. values.Select(value => numbers.GetValueOrDefault(value, -1))];
    }

    /// <summary>
    /// Writes CSV <c>node,community</c>; or by the extension TSV, .clu, or GML, GraphML or GEXF with the node attribute
    /// "community".
    /// </summary>
    /// <exception cref="InputException">
    /// The path cannot be written, or its extension is that of a format without communities.
    /// </exception>
    public static void Write(string path, Graph graph, Partition partition) =>
        Write(path, graph, partition, withModes: false);

    /// <summary>With modes, a table has the last column <c>mode</c>.</summary>
    internal static void Write(string path, Graph graph, Partition partition, bool withModes)
    {
        var format = FormatOf(path);
        partition.RequireFit(graph);
        CheckLabels(path, partition);
        if (format?.HoldsCommunities() == true)
        {
            GraphFile.Write(path, graph, partition);
        }
        else if (FormatNames.ExtensionOf(path) == ".clu")
        {
            AtomicFile.WriteText(path, text =>
            {
                text.Write(MembershipReader.HasTwoOrders(graph) ? MembershipReader.InListedOrder + "\n" : "");
                PajekWriter.WritePartition(text, partition);
            });
        }
        else
        {
            WriteTable(path, graph,
                Enumerable.Range(0, graph.NodeCount).Select(node => (node, partition.LabelOf(node) ?? "")), withModes);
        }
    }

    /// <summary>Whether a partition written to this path takes the network and its nodes' attributes along.</summary>
    internal static bool HoldsAttributes(string? path) =>
        path is not null && FormatOf(path)?.HoldsCommunities() == true;

    /// <summary>Fails now if <see cref="Write(string, Graph, Partition)"/> would fail later.</summary>
    internal static void CheckWritable(string path)
    {
        FormatOf(path);
        AtomicFile.CheckWritable(path);
    }

    /// <summary>Fails if the format cannot hold the partition's labels.</summary>
    internal static void CheckLabels(string path, Partition partition)
    {
        if (partition.Kept is { Numbers: null } && FormatNames.ExtensionOf(path) == ".clu")
        {
            throw new InputException(path, null, "a .clu file holds only numbers, but the labels are texts; use .csv");
        }
    }

    internal static void WriteTable(string path, Graph graph, IEnumerable<(int Node, string Community)> memberships,
        bool withModes = false) => AtomicFile.WriteText(path, text =>
    {
        using var csv = CsvOutput.Create(text, FormatOf(path) == GraphFormat.Tsv ? '\t' : ',');
        var layers = graph.Layers;
        string[] header = layers is null ? ["node", "community"] : ["node", "layer", "community"];
        csv.WriteRow(withModes ? [.. header, "mode"] : header);
        foreach (var (node, community) in memberships)
        {
            string[] row = layers is null
                ? [graph.Names[node], community]
                : [layers.ActorOf(node), layers.Names[layers.LayerOf(node)], community];
            csv.WriteRow(withModes ? [.. row, Numbers.Text(graph.ModeOf(node))] : row);
        }
    });

    internal static Partition Read(InputFile input, Graph graph, ReadOptions options) =>
        ReadLabelled(input, graph, options).Partition;

    private static Partition ReadStart(InputFile input, Graph graph, ReadOptions options)
    {
        List<string> gone = [];
        var (places, reader) = ReadPlaces(input, graph, options, allowsGaps: true, gone.Add);
        var start = new GivenStart(places, reader.Labels, gone, node => graph.Names[node]);
        if (start.Misfit is { } misfit)
        {
            throw input.FailFile($"it {misfit}");
        }

        if (start.Turnover is { } turnover)
        {
            input.Note(turnover);
        }

        return start.ToPartition();
    }

    /// <summary>The place of each node's community among the reader's labels, or -1.</summary>
    private static (int[] Places, MembershipReader Reader) ReadPlaces(
        InputFile input, Graph graph, ReadOptions options, bool allowsGaps, Action<string> unknown)
    {
        var places = new int[graph.NodeCount];
        Array.Fill(places, -1);
        var reader = new MembershipReader(input, graph, Add) { AllowsGaps = allowsGaps };
        reader.Read(options);
        return (places, reader);

        void Add(int node, string name, int community)
        {
            if (node < 0)
            {
                unknown(name);
                return;
            }

            places[node] = places[node] < 0 || places[node] == community ? community : throw Twice(input, name);
        }
    }

    private static (Partition Partition, string[] Labels) ReadLabelled(
        InputFile input, Graph graph, ReadOptions options)
    {
        var (labels, reader) =
            ReadPlaces(input, graph, options, allowsGaps: false, name => throw input.UnknownNode(name, graph));
        var missing = labels.AsSpan().Count(-1);
        if (missing == 0)
        {
            var partition = new Partition(labels);
            return (partition, [.. partition.Communities().Select(members => reader.Labels[labels[members[0]]])]);
        }

        var first = InputFile.Quote(graph.Names[Array.IndexOf(labels, -1)]);
        var others = missing > 1 ? $" and {missing - 1} more" : "";
        throw input.FailFile($"it gives no community for the node {first}{others}");
    }

    private static InputException Twice(InputFile input, string name) =>
        input.Fail($"the node {InputFile.Quote(name)} is in two communities, but a partition gives it one");

    private static GraphFormat? FormatOf(string path)
    {
        var extension = FormatNames.ExtensionOf(path);
        var isWritten = extension is "" or ".csv" or ".txt" or ".tsv" or ".clu" or ".gml" or ".graphml" or ".gexf";
        return isWritten ? FormatNames.OfExtension(extension) : throw new InputException(
            path, null, $"cannot write a partition as {extension}; use .csv, .tsv, .clu, .gml, .graphml or .gexf");
    }
}
