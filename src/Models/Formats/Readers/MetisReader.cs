using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>METIS: "nodes edges [fmt [ncon]]", then a line of neighbours for each node, blank if it has none.</summary>
internal static class MetisReader
{
    /// <summary>The attribute that holds the nodes' weights. Further ones are metis2, metis3 and so on.</summary>
    public const string Weights = "metis";

    public static Graph Read(GraphBuilder graph)
    {
        var input = graph.Input;
        var lines = new LineReader(input);
        lines.NextContent(out var first);
        var header = new Words(first);
        var nodes = input.Count(header.Take(), "nodes", InputLimits.Nodes);
        var edges = input.Count(header.Take(), "edges", InputLimits.Edges);
        var (hasSizes, nodeWeights, weighted) = Layout(input, ref header);
        NoteWeights(graph, nodeWeights);
        var node = 0;
        while (lines.Next(out var line))
        {
            line = Words.Trim(line);
            if (Words.IsComment(line) || (node == nodes && line.IsEmpty))
            {
                continue;
            }

            if (node == nodes)
            {
                throw input.Fail($"the METIS header gives {Numbers.Counted(nodes, "node")}, but more lines follow; "
                    + "for an edge list give --format edgelist");
            }

            var words = new Words(line);
            _ = hasSizes && words.Next(out _);
            for (var place = 0; place < nodeWeights && words.Next(out var weight); place++)
            {
                graph.Attributes?.Set(node, NameOf(place), input.Text(weight), NodeValueKind.WholeNumber);
            }

            while (words.Next(out var neighbor))
            {
                graph.Add(node, input.NodeNumber(neighbor, nodes), weighted ? graph.Weight(words.Take()) : 1);
            }

            node++;
        }

        // Editors strip the blank lines of isolated nodes from the end; the count of edges shows whether more was lost.
        graph.MustListBothWays = true;
        var listed = graph.ListedCount;
        if (node < nodes && listed < 2L * edges)
        {
            throw input.Fail(
                $"the METIS header gives {Numbers.Counted(nodes, "node")}, but the file ends after {node}");
        }

        var result = node == nodes ? graph.Build(new NumberNames(nodes)) : graph.Build(nodes);
        if (listed > 2L * edges || listed + result.LoopCount + graph.DroppedLoops < 2L * edges)
        {
            throw input.FailFile(
                $"the METIS header gives {Numbers.Counted(edges, "edge")}, but the lines hold {listed / 2}");
        }

        return result;
    }

    /// <summary>The digits of fmt say whether there are node sizes, node weights and edge weights.</summary>
    private static (bool HasSizes, int NodeWeights, bool Weighted) Layout(InputFile input, ref Words header)
    {
        var digits = header.Take();
        if (digits.Length > 3 || digits.ContainsAnyExcept((byte)'0', (byte)'1'))
        {
            throw input.Fail($"the METIS format code {input.Quote(digits)} is not up to three digits 0 or 1; for an "
                + "edge list give --format edgelist");
        }

        Numbers.TryCount(digits, out var code);

        // To METIS, a count of 0 means the default of one weight.
        var stated = header.Next(out var count) ? input.Count(count, "node weights", InputLimits.Columns) : 0;
        var nodeWeights = Math.Max(stated, 1);
        return (code >= 100, code / 10 % 10 == 1 ? nodeWeights : 0, code % 10 == 1);
    }

    private static string NameOf(int place) => place == 0 ? Weights : Weights + Numbers.Text(place + 1);

    private static void NoteWeights(GraphBuilder graph, int count)
    {
        if (count > 1)
        {
            graph.Input.Note($"its nodes have {count} weights each, of which one can count: "
                + $"--node-weight {Weights} takes the first, and {NameOf(1)} the second");
        }
        else if (count == 1 && !Weights.Equals(graph.Options.NodeWeight, StringComparison.OrdinalIgnoreCase))
        {
            graph.Input.Note($"its node weights count only with --node-weight {Weights}");
        }
    }
}
