using Qmax.Models.Formats;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>The network of a job, and how to read it.</summary>
internal sealed record GraphSource
{
    public static OptionSet<ReadOptions> Reading { get; } = new OptionSet<ReadOptions>(new())
        .Text("format", $"Format of GRAPH, if not as it seems: {FormatNames.Readable}",
            o => o.Format, (o, name) => o with { Format = name })
        .Flag("directed", "Read each pair as an arc", o => o.Directed == true, o => o with { Directed = true })
            .Excluding("undirected")
        .Flag("undirected", "Read each arc as an edge", o => o.Directed == false, o => o with { Directed = false })
        .Flag("bipartite", "Rows and columns, or the first and second column, are two separate sets of nodes",
            o => o.Bipartite, o => o with { Bipartite = true })
        .Text("layer", "Column of the layer in a multilayer network, or relation for those of Pajek, DL and SIF",
            o => o.Layer, (o, name) => o with { Layer = name }).ShownAs("COLUMN")
        .Number("coupling", "Weight between the copies of a node in two layers",
            o => o.Coupling, (o, weight) => o with { Coupling = weight }).ShownAs("W").AtLeast(0)
        .Flag("ordinal", "Couple only consecutive layers, as in time", o => o.Ordinal, o => o with { Ordinal = true })
        .Flag("active-only", "Put an actor only in the layers in which it has an edge",
            o => o.ActiveOnly, o => o with { ActiveOnly = true })
        .Flag("unweighted", "Give every edge the weight 1", o => o.Unweighted, o => o with { Unweighted = true })
        .Flag("no-loops", "Leave out self-loops, such as a matrix's diagonal",
            o => o.DropLoops, o => o with { DropLoops = true })
        .Flag("loops", "Keep a matrix's diagonal where the default leaves it out",
            o => o.KeepLoops, o => o with { KeepLoops = true })
        .Flag("fisher", "Replace each correlation r by artanh r, and leave out the diagonal",
            o => o.Fisher, o => o with { Fisher = true })
        .Flag("probabilities", "The weights are probabilities of a match: each counts as its log-odds, under pairs",
            o => o.Probabilities, o => o with { Probabilities = true })
        .Names("columns", "Columns of source, target and weight, by name or number from 1",
            o => o.Columns, (o, names) => o with { Columns = names }).ShownAs("S,T[,W]")
        .Text("weight", "Column or edge attribute that holds the weight",
            o => o.Weight, (o, name) => o with { Weight = name })
        .Flag("header", "The table's first row names its columns", o => o.Header == true, o => o with { Header = true })
            .Excluding("no-header")
        .Flag("no-header", "The table's first row is data", o => o.Header == false, o => o with { Header = false })
        .Text("sheet", "Sheet of a workbook, variable of a .mat or .npz file, or file in a zip archive",
            o => o.Sheet, (o, name) => o with { Sheet = name })
        .Names("relation", "Relations of a Pajek, DL or SIF file to add up or subtract, by name or number",
            o => o.Relations, (o, names) => o with { Relations = names }).ShownAs("A[,-B]")
        .Text("encoding", "Code page of GRAPH, such as windows-1251",
            o => o.Encoding, (o, name) => o with { Encoding = name });

    public static OptionSet<GraphSource> Options { get; } = new OptionSet<GraphSource>(new())
        .Input("graph", "The network file, or - for standard input",
            s => s.Input?.Path, (s, path) => s with { Input = new(path) }).AsArgument()
        .Include(Reading, s => s.ReadOptions, (s, options) => s with { ReadOptions = options });

    public Source<Graph>? Input { get; init; }

    /// <summary>
    /// A graph in memory is taken as it is, so only the encoding, for the job's other files, may be set.
    /// </summary>
    public ReadOptions ReadOptions { get; init; } = new();

    /// <summary>The heading of a page.</summary>
    public string Title => Path.GetFileName(Input?.Path) ?? "Network";

    /// <summary>The read options that are not at their defaults.</summary>
    public List<OptionValue> InForce => Reading.InForce(ReadOptions);

    /// <summary>Null if all read options are at their defaults.</summary>
    public string? InWords() => InForce is { Count: > 0 } reading ? string.Join(", ", reading) : null;

    /// <summary>The same network, read with its nodes' attributes if the job has a use for them.</summary>
    public GraphSource KeepingAttributes(bool areNeeded) =>
        areNeeded ? this with { ReadOptions = ReadOptions with { KeepAttributes = true } } : this;

    /// <summary>The same network, read for a job that takes this attribute, if any, as the nodes' weights.</summary>
    public GraphSource WeighedBy(string? attribute) => attribute is null
        ? this
        : this with { ReadOptions = ReadOptions with { KeepAttributes = true, NodeWeight = attribute } };

    /// <summary>Checks the options without touching the file.</summary>
    public void Validate()
    {
        ReadOptions.Validate();
        if (Input?.Value is not null && Reading.InForce(ReadOptions with { Encoding = null }) is [var first, ..])
        {
            throw new InputException($"{first.Option.Name} says how to read a file, but the graph is in memory");
        }
    }

    public Graph Read(JobContext context)
    {
        Validate();
        var input = context.Caller?.Read(ReadOptions, context) is { } sent ? new(sent) : Input;
        return (input ?? throw new InputException("no graph is given")).Read(path =>
        {
            // A line that is redrawn would erase what a user types.
            if (path != "-")
            {
                context.Stage("reading");
            }

            var read = GraphFile.Read(path, ReadOptions, context.Interruption);
            context.Observer?.OnRead(read.Summary);
            foreach (var note in read.Notes)
            {
                context.Note(note, read.Changes.Contains(note));
            }

            return read.Graph;
        });
    }
}
