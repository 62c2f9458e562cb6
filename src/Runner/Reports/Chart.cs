using System.Text.Json;
using System.Text.Json.Serialization;

namespace Qmax.Runner.Reports;

/// <summary>
/// A plotly.js figure of scatter and bar traces. Traces and layout are anonymous objects with plotly's attribute names.
/// plotly reads tags in its labels, so every string is escaped on the way out; a line feed breaks the line.
/// </summary>
internal sealed class Chart(string title, string xTitle = "", string yTitle = "")
{
    private static readonly JsonSerializerOptions Json = new()
    {
        Converters = { new PlainText(), new ShortNumber() },
        DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull,
    };

    private readonly List<object> _traces = [];

    public string Title => title;

    public string Caption { get; init; } = "";

    public int Height { get; init; } = 340;

    public bool LogX { get; init; }

    public bool LogY { get; init; }

    /// <summary>Attributes laid over the page's default layout.</summary>
    public object? Layout { get; init; }

    /// <summary>Adds a curve; NaN leaves a hole. With <paramref name="steps"/>, a value holds until the next.</summary>
    public Chart Line(string name, IEnumerable<(double X, double Y)> points, bool steps = false, string? color = null, string mode = "lines")
    {
        var all = points.ToArray();
        return Add(new
        {
            name,
            mode,
            x = all.Select(point => point.X),
            y = all.Select(point => point.Y),
            line = new { shape = steps ? "hv" : "linear", color },
            marker = new { color, size = 6 },
        });
    }

    public Chart Bars(string name, IEnumerable<(string Label, double Value)> bars, string? color = null)
    {
        var all = bars.ToArray();
        return Add(new { type = "bar", name, x = all.Select(bar => bar.Label), y = all.Select(bar => bar.Value), marker = new { color } });
    }

    public Chart Add(object trace)
    {
        _traces.Add(trace);
        return this;
    }

    /// <summary>The default encoder escapes angle brackets, so the result cannot end a script element.</summary>
    public string ToJson() => JsonSerializer.Serialize(
        new { data = _traces, layouts = new[] { new { xaxis = Axis(xTitle, LogX), yaxis = Axis(yTitle, LogY) }, Layout ?? new { } } }, Json);

    private static object Axis(string text, bool log) => new { title = new { text }, type = log ? "log" : null };

    private sealed class PlainText : JsonConverter<string>
    {
        public override string Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, string value, JsonSerializerOptions options) =>
            writer.WriteStringValue(value.Replace("&", "&amp;").Replace("<", "&lt;").Replace(">", "&gt;").Replace("\n", "<br>"));
    }

    /// <summary>Single precision is plenty for a picture, and halves the page.</summary>
    private sealed class ShortNumber : JsonConverter<double>
    {
        public override double Read(ref Utf8JsonReader reader, Type typeToConvert, JsonSerializerOptions options) => throw new NotSupportedException();

        public override void Write(Utf8JsonWriter writer, double value, JsonSerializerOptions options)
        {
            if (float.IsNormal((float)value))
            {
                writer.WriteNumberValue((float)value);
            }
            else if (double.IsFinite(value))
            {
                writer.WriteNumberValue(value);
            }
            else
            {
                writer.WriteNullValue();
            }
        }
    }
}
