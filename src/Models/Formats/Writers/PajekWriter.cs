using System.Net;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Writers;

/// <summary>Pajek's networks (.net) and partitions (.clu). Both count from 1.</summary>
internal static class PajekWriter
{
    public static void Write(GraphWriter output)
    {
        var (text, graph) = (output.Text, output.Graph);
        text.WriteLine($"*Vertices {Numbers.Text(graph.NodeCount)}");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            text.WriteLine($"{Numbers.Text(node + 1)} \"{Escape(graph.Names[node])}\"");
        }

        text.WriteLine(graph.IsDirected ? "*Arcs" : "*Edges");
        foreach (var (source, target, weight) in graph.Edges)
        {
            output.WriteEdge(Numbers.Text(source + 1), Numbers.Text(target + 1), weight);
        }
    }

    public static void WritePartition(TextWriter text, Partition partition)
    {
        text.WriteLine($"*Vertices {Numbers.Text(partition.NodeCount)}");
        foreach (var community in partition.Membership)
        {
            text.WriteLine(Numbers.Text(community + 1));
        }
    }

    /// <summary>An ampersand stays as it is, unless it would be read as the start of an entity.</summary>
    private static string Escape(string name)
    {
        var hasEntity = WebUtility.HtmlDecode(name) != name;
        return string.Concat(name.Select(letter => letter is '"' or '\\' or < ' ' || (letter == '&' && hasEntity) ? $"&#{Numbers.Text(letter)};" : letter.ToString()));
    }
}
