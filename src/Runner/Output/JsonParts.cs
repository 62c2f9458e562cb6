using System.Text.Json;

namespace Qmax.Runner.Output;

/// <summary>The pieces that several commands' JSON has in common.</summary>
internal static class JsonParts
{
    /// <summary>Writes null for a missing or non-finite number, which JSON cannot hold.</summary>
    public static void WriteOptional(this Utf8JsonWriter json, string name, double? value)
    {
        if (value is { } known && double.IsFinite(known))
        {
            json.WriteNumber(name, known);
        }
        else
        {
            json.WriteNull(name);
        }
    }

    public static void WriteGraph(this Utf8JsonWriter json, Graph graph)
    {
        json.WriteStartObject("graph");
        json.WriteNumber("nodes", graph.NodeCount);
        json.WriteNumber("edges", graph.EdgeCount);
        json.WriteBoolean("directed", graph.IsDirected);
        json.WriteBoolean("weighted", graph.IsWeighted);
        json.WriteEndObject();
    }

    public static void WriteMembership(this Utf8JsonWriter json, Graph graph, Partition? partition)
    {
        if (partition is null)
        {
            json.WriteNull("membership");
            return;
        }

        json.WriteStartObject("membership");
        for (var node = 0; node < graph.NodeCount; node++)
        {
            json.WriteNumber(graph.Names[node], partition[node]);
        }

        json.WriteEndObject();
    }

    /// <summary>Writes an array with one object for each item.</summary>
    public static void WriteObjects<T>(this Utf8JsonWriter json, string name, IEnumerable<T> items, Action<T> writeProperties)
    {
        json.WriteStartArray(name);
        foreach (var item in items)
        {
            json.WriteStartObject();
            writeProperties(item);
            json.WriteEndObject();
        }

        json.WriteEndArray();
    }
}
