using System.Xml;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Writers;

/// <summary>GraphML and GEXF. A node's name is both its id, which NetworkX goes by, and its label, which Gephi shows.</summary>
internal static class XmlWriters
{
    public static void WriteGraphMl(GraphWriter output)
    {
        var (graph, names) = (output.Graph, output.Names(Clean));
        using var xml = Open(output, "graphml", "http://graphml.graphdrawing.org/xmlns");
        Key("label", "node", "string", true);
        Key("community", "node", "int", output.Partition is not null);
        Key("weight", "edge", "double", graph.IsWeighted);
        xml.Start("graph", ("edgedefault", graph.IsDirected ? "directed" : "undirected"));
        for (var node = 0; node < names.Length; node++)
        {
            xml.Start("node", ("id", names[node]));
            Data("label", names[node]);
            Data("community", output.Partition is { } partition ? Numbers.Text(partition[node]) : null);
            xml.WriteEndElement();
        }

        foreach (var (source, target, weight) in graph.Edges)
        {
            xml.Start("edge", ("source", names[source]), ("target", names[target]));
            Data("weight", graph.IsWeighted ? Numbers.Text(weight) : null);
            xml.WriteEndElement();
        }

        Close(xml);

        void Key(string name, string owner, string type, bool isUsed)
        {
            if (isUsed)
            {
                xml.Start("key", ("id", name), ("for", owner), ("attr.name", name), ("attr.type", type)).WriteEndElement();
            }
        }

        void Data(string key, string? value)
        {
            if (value is not null)
            {
                xml.Start("data", ("key", key)).WriteString(value);
                xml.WriteEndElement();
            }
        }
    }

    /// <summary>Version 1.2, the latest that every release of NetworkX reads.</summary>
    public static void WriteGexf(GraphWriter output)
    {
        var (graph, names) = (output.Graph, output.Names(Clean));
        using var xml = Open(output, "gexf", "http://www.gexf.net/1.2draft");
        xml.WriteAttributeString("version", "1.2");
        xml.Start("graph", ("mode", "static"), ("defaultedgetype", graph.IsDirected ? "directed" : "undirected"));
        if (output.Partition is not null)
        {
            xml.Start("attributes", ("class", "node")).Start("attribute", ("id", "community"), ("title", "community"), ("type", "integer")).WriteEndElement();
            xml.WriteEndElement();
        }

        xml.Start("nodes");
        for (var node = 0; node < names.Length; node++)
        {
            xml.Start("node", ("id", names[node]), ("label", names[node]));
            if (output.Partition is { } partition)
            {
                xml.Start("attvalues").Start("attvalue", ("for", "community"), ("value", Numbers.Text(partition[node]))).WriteEndElement();
                xml.WriteEndElement();
            }

            xml.WriteEndElement();
        }

        xml.WriteEndElement();
        xml.Start("edges");
        foreach (var (id, (source, target, weight)) in graph.Edges.Index())
        {
            xml.Start("edge", ("id", Numbers.Text(id)), ("source", names[source]), ("target", names[target]), ("weight", graph.IsWeighted ? Numbers.Text(weight) : null)).WriteEndElement();
        }

        Close(xml);
    }

    private static XmlWriter Open(GraphWriter output, string root, string space)
    {
        var xml = XmlWriter.Create(output.Text, new XmlWriterSettings { Indent = true, NewLineChars = "\n", NewLineHandling = NewLineHandling.Entitize, OmitXmlDeclaration = true });
        output.Text.WriteLine("""<?xml version="1.0" encoding="UTF-8"?>""");
        xml.WriteStartElement(root, space);
        return xml;
    }

    private static void Close(XmlWriter xml)
    {
        xml.WriteEndDocument();
        xml.Flush();
    }

    private static XmlWriter Start(this XmlWriter xml, string element, params ReadOnlySpan<(string Name, string? Value)> attributes)
    {
        xml.WriteStartElement(element);
        foreach (var (name, value) in attributes)
        {
            if (value is not null)
            {
                xml.WriteAttributeString(name, value);
            }
        }

        return xml;
    }

    private static string Clean(string name) =>
        string.Concat(name.EnumerateRunes().Select(letter => letter.IsBmp && !XmlConvert.IsXmlChar((char)letter.Value) ? "_" : letter.ToString()));
}
