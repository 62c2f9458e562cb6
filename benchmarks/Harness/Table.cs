using System.Globalization;

namespace Qmax.Benchmarks.Harness;

/// <summary>A Markdown table, printed row by row as the measurements come in.</summary>
internal sealed class Table
{
    private const string Absent = "–";

    private readonly int _width;

    public Table(params string[] headings)
    {
        _width = headings.Length;
        Console.WriteLine();
        Row(headings);
        Row([.. headings.Select(_ => "---")]);
    }

    public static string Figure(double? number, string format, string unit = "") =>
        number is { } known ? known.ToString(format, CultureInfo.InvariantCulture) + unit : Absent;

    public static string Value(double? value) => Figure(value, "0.000000");

    public static string Difference(double? difference) => Figure(difference, "+0.000000;−0.000000;0");

    public static string Time(double? seconds) => seconds < 1 ? Figure(seconds * 1000, "0", " ms") : Figure(seconds, "0.00", " s");

    public static string Ratio(double? ratio) => Figure(ratio, "0.00");

    public static string Memory(double? megabytes) => Figure(megabytes, "0", " MB");

    public static double Median(IEnumerable<double> numbers) => MathNet.Numerics.Statistics.Statistics.Median(numbers);

    /// <summary>Cells beyond the headings are left out, so that optional columns can come last.</summary>
    public void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells.Take(_width).Select(cell => cell.Replace("|", "\\|", StringComparison.Ordinal)))} |");
}
