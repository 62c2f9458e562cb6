using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats;

/// <summary>Reads must-link and cannot-link constraints.</summary>
public static class ConstraintFile
{
    private static readonly string[] Kinds = ["kind", "type", "constraint", "relation", "link"];
    private static readonly string[] Firsts = ["a", "nodea", "node1", "source", "from", "first", "u", "i"];
    private static readonly string[] Seconds = ["b", "nodeb", "node2", "target", "to", "second", "v", "j"];

    /// <summary>Reads a table with the columns <c>kind,a,b</c>: must-link or cannot-link, and the names of two nodes.</summary>
    /// <param name="path">The file, or "-" for standard input.</param>
    /// <param name="graph">The graph whose nodes the file names.</param>
    /// <param name="options">Of these, only the encoding counts.</param>
    /// <param name="note">Told of each guess.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="InputException">The file is malformed, or names a node that the graph lacks.</exception>
    public static PartitionConstraints Read(string path, Graph graph, ReadOptions? options = null, Action<string>? note = null, CancellationToken cancellation = default) =>
        InputFile.Read(path, input => Read(input, graph), options?.Encoding, note, cancellation);

    internal static PartitionConstraints Read(InputFile input, Graph graph)
    {
        using var table = new Table(input);
        var (kind, a, b) = FindColumns(table);
        List<(int, int)> must = [], cannot = [];
        while (table.Next(out var row))
        {
            var isMust = IsMustLink(row, kind) ?? throw input.Fail($"the kind {input.Quote(row[kind])} is neither must-link nor cannot-link");
            (isMust ? must : cannot).Add((Node(row, a), Node(row, b)));
        }

        if (must.Count + cannot.Count == 0)
        {
            input.Note("it lists no constraints");
        }

        return new PartitionConstraints { MustLink = must, CannotLink = cannot };

        int Node(Row row, int column) => row[column].IsEmpty ? throw input.Fail("a constraint needs two nodes")
            : graph.IndexOf(row.Text(column)) is >= 0 and var node ? node : throw input.UnknownNode(row.Text(column), graph);
    }

    private static bool? IsMustLink(Row row, int column) => row.Key(column) switch
    {
        "mustlink" or "must" or "ml" => true,
        "cannotlink" or "cannot" or "cantlink" or "cl" => false,
        _ => null,
    };

    private static int KindColumn(Row row) => row.Find("mustlink", "cannotlink", "must", "cannot", "cantlink", "ml", "cl");

    private static (int Kind, int A, int B) FindColumns(Table table)
    {
        // A row of constraints is no header, even if its nodes are named a and b.
        var header = table.TakeHeader(row => row.Count > 2 && KindColumn(row) < 0 && row.Find(Kinds) >= 0);
        if (header is not null && (header.Find(Firsts), header.Find(Seconds)) is ( >= 0, >= 0) and var (a, b))
        {
            return (header.Find(Kinds), a, b);
        }

        if (header is null)
        {
            table.SkipLoneTitles();
        }

        var kind = header?.Find(Kinds) ?? table.Sample.Select(KindColumn).FirstOrDefault(column => column >= 0);
        if (table.Sample.Count > 0 && (header ?? table.Sample[0]) is { Count: > 3 } wide)
        {
            table.Input.Note($"of the {wide.Count} columns, the first two beside the kind were taken as the nodes; a header kind,a,b picks others");
        }

        return (kind, kind == 0 ? 1 : 0, kind <= 1 ? 2 : 1);
    }
}
