using System.Globalization;

namespace Qmax.Runner.Documents;

/// <summary>A value for programs, with the plain text that people read. Each renderer escapes that text.</summary>
/// <param name="Value">Text, a truth value, a number, or null for none.</param>
internal readonly record struct Cell(object? Value)
{
    public static Cell Blank => default;

    public string Text { get => field ?? Spell(Value); init; }

    public bool IsBold { get; init; }

    public bool IsBlank => Text == "-" && Value is not string;

    public static implicit operator Cell(string? text) => new(text);

    public static implicit operator Cell(bool truth) => new(truth);

    public static implicit operator Cell(int? number) => new(number);

    public static implicit operator Cell(long? number) => new(number);

    public static implicit operator Cell(double? number) => new(number);

    public static implicit operator Cell(Enum state) => new(Figures.Name(state));

    /// <summary>A number in a format of .NET, such as "0.0%".</summary>
    public static Cell Of(double? number, string format) => number is { } known && double.IsFinite(known)
        ? new(known) { Text = known.ToString(format, CultureInfo.InvariantCulture) }
        : Blank;

    /// <summary>An objective's value or a bound on it, which always has six decimals.</summary>
    public static Cell OfValue(double? value) => new(value) { Text = Figures.Value(value) };

    public static Cell OfGap(double? gap) => new(gap) { Text = Figures.Gap(gap) };

    /// <summary>
    /// A sum of node weights, with all its digits. A whole one has no decimal point, even in a rounded table.
    /// </summary>
    public static Cell OfWeight(double? weight) => weight is < 1e15 and var whole && double.IsInteger(whole)
        ? new((long)whole)
        : Of(weight, "R");

    public Cell BoldIf(bool isBold) => this with { IsBold = isBold };

    private static string Spell(object? value) => value switch
    {
        null => "-",

        // Too small for six decimals, as a resolution of cpm may be, yet more than a rounding error.
        double number when Math.Abs(number) is > 1e-13 and < 1e-4 =>
            number.ToString("0.000e+0", CultureInfo.InvariantCulture),
        double number => Figures.Value(double.IsFinite(number) ? number : null),
        bool truth => truth ? "yes" : "no",
        _ => Convert.ToString(value, CultureInfo.InvariantCulture)!,
    };
}
