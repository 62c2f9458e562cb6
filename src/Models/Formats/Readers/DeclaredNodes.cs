using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>The nodes of a format that declares each by an id, before or after the edges that name it.</summary>
internal sealed class DeclaredNodes(InputFile input)
{
    private readonly NodeIndex _index = new(input);
    private readonly Dictionary<int, string> _labels = [];

    // For each node, the line that first named it while it was not declared, or -1 once it is.
    private readonly List<long> _owed = [];
    private bool _anyDeclared;

    public void Declare(ReadOnlySpan<byte> id, string? label)
    {
        var node = Mention(id, "a node has no id");
        _owed[node] = _owed[node] >= 0 ? -1 : throw input.Fail($"two nodes have the id {input.Quote(id)}");
        _anyDeclared = true;
        if (label is not null)
        {
            _labels[node] = label;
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
                throw new InputException(input.Name, _owed[node], $"an edge names the node {InputFile.Quote(ids[node])}, which the file does not declare");
            }
        }

        return NodeLabels.Choose(input, ids, _labels);
    }

    private int Mention(ReadOnlySpan<byte> id, string ifEmpty)
    {
        id = Words.Trim(id);
        var node = id.IsEmpty ? throw input.Fail(ifEmpty) : _index.Of(id);
        if (node == _owed.Count)
        {
            _owed.Add(input.Line);
        }

        return node;
    }
}
