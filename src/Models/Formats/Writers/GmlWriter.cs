using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Writers;

/// <summary>GML in ASCII, as its specification and NetworkX demand.</summary>
internal static class GmlWriter
{
    public static void Write(GraphWriter output)
    {
        var (text, graph) = (output.Text, output.Graph);
        text.WriteLine($"graph [\n  directed {(graph.IsDirected ? '1' : '0')}");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var community = output.Partition is { } partition ? $" community {Numbers.Text(partition[node])}" : "";
            text.WriteLine($"  node [ id {Numbers.Text(node)} label \"{Escape(graph.Names[node])}\"{community} ]");
        }

        foreach (var (source, target, weight) in graph.Edges)
        {
            text.WriteLine($"  edge [ source {Numbers.Text(source)} target {Numbers.Text(target)}{(graph.IsWeighted ? $" weight {Real(weight)}" : "")} ]");
        }

        text.WriteLine(']');
    }

    private static string Escape(string name) => string.Concat(name.EnumerateRunes().Select(letter => letter.Value switch
    {
        '"' => "&quot;",
        '&' => "&amp;",
        < ' ' or > '~' => $"&#{Numbers.Text(letter.Value)};",
        _ => letter.ToString(),
    }));

    /// <summary>Without a point, a GML number is an integer of 32 bits, and has no exponent.</summary>
    private static string Real(double weight)
    {
        var text = Numbers.Text(weight);
        return text.Contains('.') ? text : text.Contains('E') ? text.Replace("E", ".0E", StringComparison.Ordinal) : Math.Abs(weight) > int.MaxValue ? text + ".0" : text;
    }
}
