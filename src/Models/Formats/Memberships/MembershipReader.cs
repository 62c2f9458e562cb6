using System.Text.Json;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Readers;

namespace Qmax.Models.Formats.Memberships;

/// <summary>Finds which node is in which community, in any file that says so. Partitions and covers differ only in what they allow.</summary>
/// <param name="input">The file.</param>
/// <param name="graph">The graph whose nodes it names.</param>
/// <param name="add">Takes each node's index, or -1 if the graph lacks it; its name; and its community, numbered as they first appear.</param>
internal sealed class MembershipReader(InputFile input, Graph graph, Action<int, string, int> add)
{
    private readonly Dictionary<string, int> _communities = new(StringComparer.Ordinal);

    public InputFile Input => input;

    public Graph Graph => graph;

    public void Read(ReadOptions options)
    {
        var head = input.IsWorkbook ? default : Words.Trim(input.Head);
        if (head is [(byte)'{', .. var rest] && Words.Trim(rest) is [(byte)'"', ..])
        {
            ReadJson();
            return;
        }

        var format = FormatDetection.ByContent(input);
        if (format == GraphFormat.Pajek)
        {
            ReadPajek();
        }
        else if (format?.HoldsCommunities() == true)
        {
            ReadAttributes(format.Value, options);
        }
        else
        {
            MembershipTable.Read(this, options);
        }

        input.Line = 0;
    }

    public void Add(string node, string community) => Add(graph.IndexOf(node), node, community);

    /// <summary>For files that list a community for each node in turn.</summary>
    public void AddInOrder(List<string> communities)
    {
        if (communities.Count != graph.NodeCount)
        {
            throw input.FailFile($"it lists {Numbers.Counted(communities.Count, "value")} without names, but the graph has {Numbers.Counted(graph.NodeCount, "node")}");
        }

        for (var node = 0; node < communities.Count; node++)
        {
            Add(node, graph.Names[node], communities[node]);
        }
    }

    private void Add(int node, string name, string community)
    {
        _communities.TryAdd(community, _communities.Count);
        add(node, name, _communities[community]);
    }

    /// <summary>A .clu file, or the first *Partition of a project.</summary>
    private void ReadPajek()
    {
        var (lines, communities) = (new LineReader(input), new List<string>());
        var isOpen = input.Extension != ".paj";
        while (lines.NextContent(out var line) && (line[0] != '*' || communities.Count == 0))
        {
            isOpen |= FormatDetection.Starts(line, "*partition"u8);
            if (isOpen && line[0] != '*')
            {
                communities.Add(Numbers.IsNumber(line) ? input.Text(line) : throw input.Fail($"expected the number of a community, but found {input.Quote(line)}"));
            }
        }

        input.Line = 0;
        AddInOrder(communities);
    }

    private void ReadAttributes(GraphFormat format, ReadOptions options)
    {
        var attribute = options.Columns?[1];
        var builder = new GraphBuilder(input, new ReadOptions { Unweighted = true }) { CommunityAttributes = attribute is null ? MembershipTable.CommunityKeys : [Tables.Row.KeyOf(attribute)] };
        var names = GraphFile.Read(builder, ref format).Names;
        if (builder.Communities.Count == 0)
        {
            throw input.FailFile($"no node has the attribute {InputFile.Quote(attribute ?? "community")}");
        }

        foreach (var (node, (_, community)) in builder.Communities)
        {
            Add(names[node], community);
        }
    }

    /// <summary>The result of <c>solve --json</c> or <c>fit --json</c>, or just its membership.</summary>
    private void ReadJson()
    {
        try
        {
            using var json = JsonDocument.Parse(input.Stream);
            var members = json.RootElement.TryGetProperty("membership", out var found) ? found : json.RootElement;
            foreach (var member in members.EnumerateObject())
            {
                Add(member.Name, member.Value.ToString());
            }
        }
        catch (Exception error) when (error is JsonException or InvalidOperationException)
        {
            throw new InputException(input.Name, (error as JsonException)?.LineNumber + 1, "it is not JSON with a membership object, as solve --json prints", error);
        }
    }
}
