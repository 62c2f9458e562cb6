using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Writers;

/// <summary>METIS: undirected, without loops or names.</summary>
internal static class MetisWriter
{
    public static void Write(GraphWriter output)
    {
        var (text, links) = (output.Text, output.Graph.Links());
        var weighted = !links.IsAllOnes;
        Warn(output, links);
        var nodeWeights = NodeWeights(output.Graph)?.Values;
        var code = (nodeWeights is null ? 0 : 10) + (weighted ? 1 : 0);
        text.Write($"{Numbers.Text(links.Size)} {Numbers.Text(links.EntryCount / 2)}");
        text.WriteLine(code > 0 ? $" {Numbers.Text(code)}" : "");
        for (var node = 0; node < links.Size; node++)
        {
            text.Write(nodeWeights?[node]);
            for (var at = links.Offsets[node]; at < links.Offsets[node + 1]; at++)
            {
                text.Write(at > links.Offsets[node] || nodeWeights is not null ? " " : "");
                text.Write(Numbers.Text(links.Columns[at] + 1));
                text.Write(weighted ? " " + Numbers.Text(links.Values[at]) : "");
            }

            text.WriteLine();
        }
    }

    /// <summary>The one attribute that the format holds, if each node has a whole number in it.</summary>
    public static NodeColumn? NodeWeights(Graph graph) =>
        graph.Attributes?.Find(Readers.MetisReader.Weights) is { Kind: NodeValueKind.WholeNumber } column
        && !column.Values.Contains(null) ? column : null;

    private static void Warn(GraphWriter output, SparseMatrix links)
    {
        output.DropNames();
        if (output.Graph.IsDirected)
        {
            output.CannotHold("directions", "arcs become edges, and opposite arcs add up");
        }

        if (output.Graph.LoopCount > 0)
        {
            output.CannotHold("self-loops", $"{Numbers.Counted(output.Graph.LoopCount, "self-loop")} left out");
        }

        if (Array.Exists(links.Values, weight => weight < 1 || weight > int.MaxValue || !double.IsInteger(weight)))
        {
            output.CannotHold("weights other than positive whole numbers",
                "they are written as they are, which Qmax reads but METIS does not");
        }
    }
}
