using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>The nodes of a format that declares each by an id, before or after the edges that name it.</summary>
internal sealed class DeclaredNodes(GraphBuilder graph)
{
    private readonly InputFile _input = graph.Input;
    private readonly NodeIndex _index = new(graph.Input);
    private readonly Dictionary<int, string> _labels = [];

    // For each node, the line that first named it while it was not declared, or -1 once it is.
    private readonly List<long> _owed = [];
    private bool _anyDeclared;

    public int Declare(ReadOnlySpan<byte> id)
    {
        var node = Mention(id, "a node has no id");
        _owed[node] = _owed[node] >= 0 ? -1 : throw _input.Fail($"two nodes have the id {_input.Quote(id)}");
        _anyDeclared = true;
        return node;
    }

    /// <summary>Whether a node attribute may give the node's name or its community.</summary>
    public bool Wants(string attribute) => IsLabel(attribute) || attribute.Equals("name", StringComparison.OrdinalIgnoreCase) || CommunityRank(attribute) >= 0;

    /// <summary>Takes an attribute that is wanted. A label outranks a name.</summary>
    public void Offer(int node, string attribute, string value)
    {
        if (string.IsNullOrWhiteSpace(value))
        {
            return;
        }

        if (CommunityRank(attribute) is >= 0 and var rank)
        {
            graph.Communities[node] = graph.Communities.TryGetValue(node, out var known) && known.Rank < rank ? known : (rank, value.Trim());
        }
        else if (IsLabel(attribute) || !_labels.ContainsKey(node))
        {
            _labels[node] = value;
        }
    }

    public int End(ReadOnlySpan<byte> id) => Mention(id, "an edge lacks its source or its target");

    /// <summary>A file may declare no node at all; but if it declares some, an unknown id is a mistake.</summary>
    public IReadOnlyList<string> Names()
    {
        var ids = _index.Names();
        for (var node = 0; node < ids.Count && _anyDeclared; node++)
        {
            if (_owed[node] >= 0)
            {
                throw new InputException(_input.Name, _owed[node], $"an edge names the node {InputFile.Quote(ids[node])}, which the file does not declare");
            }
        }

        return NodeLabels.Choose(_input, ids, _labels);
    }

    private static bool IsLabel(string attribute) => attribute.Equals("label", StringComparison.OrdinalIgnoreCase);

    private int CommunityRank(string attribute) => graph.CommunityAttributes.Length == 0 ? -1 : Array.IndexOf(graph.CommunityAttributes, Tables.Row.KeyOf(attribute));

    private int Mention(ReadOnlySpan<byte> id, string ifEmpty)
    {
        id = Words.Trim(id);
        var node = id.IsEmpty ? throw _input.Fail(ifEmpty) : _index.Of(id);
        if (node == _owed.Count)
        {
            _owed.Add(_input.Line);
        }

        return node;
    }
}
