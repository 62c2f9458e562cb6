using System.Net;
using System.Text;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>GML: nested lists of keys and values, of which the first graph's nodes and edges matter.</summary>
internal ref struct GmlReader(GraphBuilder graph)
{
    private readonly InputFile _input = graph.Input;
    private readonly DeclaredNodes _nodes = new(graph);
    private readonly WeightAttribute _weights = new(graph);
    private GmlTokens _tokens = new(graph.Input);

    public static Graph Read(GraphBuilder graph) => new GmlReader(graph).Read();

    private Graph Read()
    {
        var found = false;
        while (NextPair(depth: 0, out var key, out var value))
        {
            if (key != "graph" || value != GmlToken.Open)
            {
                Skip(value, 0);
            }
            else if (found)
            {
                _input.Note("the file holds several graphs, and the first was read");
                Skip(value, 0);
            }
            else
            {
                ReadGraph();
                found = true;
            }
        }

        _weights.Finish();
        return found ? graph.Build(_nodes.Names()) : throw _input.FailFile("it has no 'graph [' as GML must; --format names another format");
    }

    private void ReadGraph()
    {
        while (NextPair(depth: 1, out var key, out var value))
        {
            if (value == GmlToken.Open && key == "node")
            {
                ReadNode();
            }
            else if (value == GmlToken.Open && key == "edge")
            {
                ReadEdge();
            }
            else if (value != GmlToken.Open && key == "directed")
            {
                graph.IsDeclaredDirected = _input.Text(_tokens.Value).ToLowerInvariant() is not ("0" or "false");
            }
            else
            {
                Skip(value, 1);
            }
        }
    }

    private void ReadNode()
    {
        byte[]? id = null;
        var attributes = new List<(string Key, string Value)>();
        while (NextValue(out var key))
        {
            id = key == "id" ? _tokens.Value.ToArray() : id;
            if (_nodes.Wants(key))
            {
                attributes.Add((key, Text()));
            }
        }

        var node = _nodes.Declare(id ?? Encoding.UTF8.GetBytes(attributes.Find(attribute => attribute.Key == "label").Value ?? ""));
        foreach (var (key, value) in attributes)
        {
            _nodes.Offer(node, key, value);
        }
    }

    private void ReadEdge()
    {
        int source = -1, target = -1;
        while (NextValue(out var key))
        {
            if (key is "source" or "target")
            {
                (key == "source" ? ref source : ref target) = _nodes.End(_tokens.Value);
            }
            else
            {
                _weights.Offer(key, _tokens.Value);
            }
        }

        graph.Add(source < 0 ? _nodes.End([]) : source, target < 0 ? _nodes.End([]) : target, _weights.Take());
    }

    private readonly string Text() => WebUtility.HtmlDecode(_input.Text(_tokens.Value));

    /// <summary>The next key of a node or an edge that has a plain value.</summary>
    private bool NextValue(out string key)
    {
        while (NextPair(depth: 2, out key, out var value))
        {
            if (value != GmlToken.Open)
            {
                return true;
            }

            Skip(value, 2);
        }

        return false;
    }

    /// <summary>False where the list closes.</summary>
    private bool NextPair(int depth, out string key, out GmlToken value)
    {
        (key, value) = ("", _tokens.Next());
        if (value == (depth == 0 ? GmlToken.End : GmlToken.Close))
        {
            return false;
        }

        if (value != GmlToken.Word || _tokens.Value[0] < 'A')
        {
            throw _input.Fail(value == GmlToken.End ? "the file ends before a ']' closes its list" : $"expected a GML key, but found {_input.Quote(_tokens.Value)}");
        }

        key = _input.Text(_tokens.Value).ToLowerInvariant();
        value = _tokens.Next();
        return value is GmlToken.End or GmlToken.Close ? throw _input.Fail($"the key {InputFile.Quote(key)} has no value") : true;
    }

    private void Skip(GmlToken value, int depth)
    {
        if (value == GmlToken.Open && depth >= Limits.Nesting)
        {
            throw _input.Fail($"lists are nested deeper than the limit of {Limits.Nesting}");
        }

        while (value == GmlToken.Open && NextPair(depth + 1, out _, out var inner))
        {
            Skip(inner, depth + 1);
        }
    }
}
