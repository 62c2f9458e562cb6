using System.Text.Json;

namespace Qmax.Benchmarks.Harness;

/// <summary>The result of <c>qmax solve --json</c>.</summary>
internal sealed class Solved(Outcome process)
{
    public Outcome Process => process;

    public JsonElement Json { get; } = process.Json;

    public string Status => Json.GetProperty("status").GetString()!;

    public double Value => Json.GetProperty("value").GetDouble();

    public double? Bound => Number(Json, "bound");

    public double? Gap => Number(Json, "gap");

    public double ReadSeconds => Json.GetProperty("seconds").GetProperty("read").GetDouble();

    /// <summary>The time of the method alone, as the peers report theirs.</summary>
    public double SolveSeconds => Json.GetProperty("seconds").GetProperty("solve").GetDouble();

    /// <summary>When the method first held a value, if it did.</summary>
    public double? SecondsTo(double value) =>
        Json.GetProperty("trace").EnumerateArray().Where(point => Number(point, "value") >= value).Min(point => Number(point, "seconds"));

    private static double? Number(JsonElement parent, string name) =>
        parent.TryGetProperty(name, out var number) && number.ValueKind == JsonValueKind.Number ? number.GetDouble() : null;
}
