using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Memberships;

/// <summary>Memberships in a table: a node and its community a row, a community's members a row, or one column in the order of the nodes.</summary>
internal sealed class MembershipTable(MembershipReader members, Table table)
{
    private static readonly string[] NodeKeys = ["node", "vertex", "name", "nodeid", "nodename", "vertexid", "id", "label", "member"];

    public static string[] CommunityKeys { get; } =
        ["community", "communityid", "cluster", "clusterid", "module", "modularityclass", "membership", "partition", "group", "block", "class", "club", "truth", "gt"];

    private InputFile Input => table.Input;

    public static void Read(MembershipReader members, ReadOptions options)
    {
        using var table = new Table(members.Input);
        new MembershipTable(members, table).Read(options);
    }

    private void Read(ReadOptions options)
    {
        var named = options.Columns?.FirstOrDefault(column => !column.All(char.IsAsciiDigit));
        var header = table.TakeHeader(named is null ? IsHeader : row => row.Count > 1 && row.Find(Row.KeyOf(named)) >= 0);
        if (table.Sample.Count == 0)
        {
            throw Input.FailFile("it lists no nodes");
        }

        if (options.Columns is [var node, var community, ..])
        {
            ReadPairs(table.Column(header, node), table.Column(header, community));
        }
        else if (header is not null)
        {
            ReadUnder(header);
        }
        else
        {
            ReadWithoutHeader();
        }
    }

    private bool IsNode(Row row, int column) => members.Graph.IndexOf(row.Text(column)) >= 0;

    private bool HasNode(Row row) => Enumerable.Range(0, row.Count).Any(column => IsNode(row, column));

    private bool IsHeader(Row row) => row.Count > 1 && (row.Find(NodeKeys) >= 0, row.Find(CommunityKeys) >= 0) switch
    {
        (true, true) => true,
        (false, false) => false,
        _ => !HasNode(row),
    };

    private void ReadUnder(Row header)
    {
        var community = header.Find(CommunityKeys);
        var others = Enumerable.Range(0, header.Count).Where(column => column != community).ToList();

        // Gephi exports both Id and Label, and either may hold the names.
        var keyed = NodeKeys.Select(key => header.Find(key)).Where(column => column >= 0).ToList();
        var node = (keyed.Count > 0 ? keyed : others).MaxBy(column => table.Sample.Count(row => IsNode(row, column)));
        others.RemoveAll(column => column == node || header[column].IsEmpty);
        ReadPairs(node, community >= 0 ? community : others is [var only] ? only
            : throw new InputException(Input.Name, header.Line, "cannot tell which column holds the community; head it 'community', or give --partition-columns NODE,COMMUNITY"));
    }

    private void ReadWithoutHeader()
    {
        var rows = table.Sample;
        if (Input.Extension == ".circles" || rows.All(row => row[0].StartsWith("circle"u8) && !IsNode(row, 0)))
        {
            ReadLists(first: 1);
            return;
        }

        var isLists = Path.GetFileName(Input.Name).Contains("cmty", StringComparison.OrdinalIgnoreCase);
        if (!isLists && rows.Skip(1).All(row => row.Count == 1) && (rows[0].Count == 1 || !HasNode(rows[0])))
        {
            ReadColumn();
            return;
        }

        // Text above the first node is a title, or a header with names that we do not know.
        table.SkipTitle(Math.Max(0, table.FindHeader(row => row.IsNumber(0) || HasNode(row))));
        var isEven = rows.All(row => row.Count == rows[0].Count);
        var secondRepeats = rows.DistinctBy(row => row.Text(1)).Count() < rows.Count && rows.Count(row => row.Count == rows[0].Count) * 10 >= rows.Count * 9;
        if (isLists || (rows.Any(row => row.Count > 2) && !secondRepeats && (!isEven || IsNode(rows[0], 1)) && rows.All(row => row.Count == 1 || HasNode(row))))
        {
            Input.Note("each row was read as the members of one community");
            ReadLists(first: rows.Any(row => row.IsNumber(0) || IsNode(row, 0)) ? 0 : 1);
            return;
        }

        var node = !rows.Any(row => IsNode(row, 0)) && rows.All(row => IsNode(row, 1)) && !secondRepeats ? 1 : 0;
        if (rows[0].Count > 2)
        {
            Input.Note("the first two columns were taken as node and community, and later ones were ignored; --partition-columns picks others");
        }

        ReadPairs(node, 1 - node);
    }

    private void ReadPairs(int node, int community)
    {
        // Among words, NA may be a name; among numbers it is a gap.
        var areNumbers = 2 * table.Sample.Count(row => row.IsNumber(community)) > table.Sample.Count;
        while (table.Next(out var row))
        {
            if (row[node].IsEmpty || row[community].IsEmpty || (areNumbers && !row.IsNumber(community) && (Numbers.IsMissing(row[community]) || row[community][0] == '#')))
            {
                throw Input.Fail(row[node].IsEmpty ? "the node is empty" : $"the node {Input.Quote(row[node])} has no community");
            }

            members.Add(row.Text(node), row.Text(community));
        }
    }

    private void ReadLists(int first)
    {
        while (table.Next(out var row))
        {
            var community = Numbers.Text(row.Line);
            for (var column = first; column < row.Count; column++)
            {
                if (!row[column].IsEmpty)
                {
                    members.Add(row.Text(column), community);
                }
            }
        }
    }

    private void ReadColumn()
    {
        var first = table.Sample[0];
        var isHeaded = first.Count > 1 || first.Find(CommunityKeys) == 0 || (!first.IsNumber(0) && table.Sample.Count > 1 && table.Sample.Skip(1).All(row => row.IsNumber(0)));
        table.Skip(isHeaded ? 1 : 0);
        var communities = new List<string>();
        while (table.Next(out var row))
        {
            communities.Add(row.Count == 1 ? row.Text(0) : throw Input.Fail($"the row has {row.Count} cells, but the rows above have 1"));
        }

        Input.Note("it names no nodes, so its rows were matched with the nodes in the order of the graph");
        members.AddInOrder(communities);
    }
}
