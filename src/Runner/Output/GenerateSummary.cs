using System.Text.Json;
using Qmax.Models.Formats;
using Qmax.Models.Generators;
using Qmax.Runner.Commands;

namespace Qmax.Runner.Output;

/// <summary>What was generated, beside what the model expects.</summary>
internal sealed class GenerateSummary(string model, Graph graph, PlantedGraph? planted, BlockExpectation? expected)
{
    /// <summary>With more blocks, the JSON leaves out the count for each pair of them.</summary>
    private const int MostPairedBlocks = 32;

    public void Print(Terminal terminal, bool asJson)
    {
        var external = planted is null ? 0 : graph.Edges.Count(edge => planted.Truth[edge.Source] != planted.Truth[edge.Target]);
        var mixing = (double)external / Math.Max(1, graph.EdgeCount);
        var (inside, outside) = (expected?.InternalDegrees.Sum() / 2, expected?.ExternalDegrees.Sum() / 2);
        if (asJson)
        {
            terminal.WriteJson(json =>
            {
                json.WriteString("model", model);
                json.WriteGraph(graph);
                json.WriteOptional("communities", planted?.Truth.CommunityCount);
                json.WriteOptional("mixing", planted is null ? null : mixing);
                json.WriteOptional("expectedInternalEdges", inside);
                json.WriteOptional("expectedExternalEdges", outside);
                WriteBlockPairs(json);
            });
            return;
        }

        terminal.Out.WriteLine($"graph        {GraphFile.Describe(graph)}");
        if (planted?.Truth is { } truth)
        {
            var sizes = planted.Cover?.Select(members => members.Length) ?? truth.Sizes;
            terminal.Out.WriteLine($"communities  {truth.CommunityCount} (sizes {sizes.Min()} to {sizes.Max()})");
            terminal.Out.WriteLine($"edges        {graph.EdgeCount - external} within, {external} between (mixing {mixing:0.0000})");
        }

        if (expected is not null)
        {
            terminal.Out.WriteLine($"expected     {inside:0.0} within, {outside:0.0} between");
        }
    }

    public void WriteDegrees(string path) => AtomicFile.WriteText(path, writer =>
    {
        var blocks = expected!.Blocks;
        writer.WriteLine("node,block,expected_internal,expected_external,internal,external");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            var inside = graph.Neighbors(node).ToArray().Count(other => blocks[other] == blocks[node]);
            writer.WriteLine($"{node},{blocks[node]},{expected.InternalDegrees[node]:G8},{expected.ExternalDegrees[node]:G8},{inside},{graph.Neighbors(node).Length - inside}");
        }
    });

    private void WriteBlockPairs(Utf8JsonWriter json)
    {
        if (expected?.Blocks is [.., < MostPairedBlocks] blocks)
        {
            var counts = graph.Edges.CountBy(edge => (blocks[edge.Source], blocks[edge.Target])).ToDictionary();
            json.WriteObjects("blockPairs", from s in Enumerable.Range(0, blocks[^1] + 1) from r in Enumerable.Range(0, s + 1) select (r, s), pair =>
            {
                json.WriteNumber("first", pair.r);
                json.WriteNumber("second", pair.s);
                json.WriteNumber("edges", counts.GetValueOrDefault(pair));
                json.WriteNumber("expected", expected.Edges(pair.r, pair.s));
            });
        }
    }
}
