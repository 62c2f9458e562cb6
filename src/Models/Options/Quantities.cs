using System.Globalization;

namespace Qmax.Models.Options;

/// <summary>
/// Numbers as users write them for an option, with units. A comma is refused: 1,500 means one and a half to some, and
/// fifteen hundred to others. Each function takes the option's name for its message.
/// </summary>
internal static class Quantities
{
    /// <summary>Stands for a number that is chosen from the data.</summary>
    public const string Auto = "auto";

    private const string Time = "seconds, or a time such as 90s, 5m or 1h30m";
    private const string Size = "megabytes, or a size such as 512M or 4G";

    public static string Spell(object value) => Convert.ToString(value, CultureInfo.InvariantCulture)!;

    public static string SpellList(IEnumerable<double> numbers) =>
        string.Join(',', numbers.Select(number => Spell(number)));

    public static bool Truth(string name, string text) =>
        bool.TryParse(text, out var truth) ? truth : throw Malformed(name, text, "true or false");

    public static long Whole(string name, string text) =>
        long.TryParse(text, NumberStyles.Integer, CultureInfo.InvariantCulture, out var whole)
            ? whole
            : throw Malformed(name, text, "a whole number", takesFractions: false);

    public static int ToInt32(string name, double number) => double.IsInteger(number) && number == (int)number
        ? (int)number
        : throw new InputException($"--{name} takes whole numbers of up to {int.MaxValue}, not {Spell(number)}");

    public static double Number(string name, string text) => Plain(text) ?? throw Malformed(name, text, "a number");

    /// <summary>0.01 or 1%. A bare 5 is refused, as few who write it mean 500%.</summary>
    public static double Share(string name, string text) => Plain(text) is >= 1 and < double.PositiveInfinity
        ? throw new InputException($"--{name} {text} is ambiguous: write {text}% or {100 * Plain(text)}%")
        : (text.EndsWith('%') ? Hundredth(text[..^1]) : Plain(text))
            ?? throw Malformed(name, text, "a share such as 0.01 or 1%");

    public static double Seconds(string name, string text) =>
        Plain(text) ?? WithUnits(text, SecondsIn) ?? throw Malformed(name, text, Time);

    /// <summary>Rounded down. The units are powers of 1024.</summary>
    public static double Megabytes(string name, string text) =>
        Math.Floor(Plain(text) ?? WithUnits(text, MegabytesIn) ?? throw Malformed(name, text, Size));

    /// <summary>Numbers between commas. A cell such as 050 is the end of a number that held a comma itself.</summary>
    public static double[] List(string name, string text) => Array.ConvertAll(text.Split(','), cell =>
        cell is not ['0', >= '0' and <= '9', ..] && Plain(cell) is { } number
            ? number
            : throw new InputException(
                $"--{name} takes numbers between commas, with a point for decimals, not '{text}'"));

    private static double? Plain(string text)
    {
        if (text.Equals("inf", StringComparison.OrdinalIgnoreCase))
        {
            return double.PositiveInfinity;
        }

        var isNumber = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number);
        return isNumber && !double.IsNaN(number) ? number : null;
    }

    /// <summary>Dividing by 100 would make 0.7% less than 0.007, which matters to an exact limit.</summary>
    private static double? Hundredth(string text) => Plain($"{text.Trim()}e-2") ?? Plain(text) / 100;

    /// <summary>The sum of one or more numbers that each have a unit.</summary>
    private static double? WithUnits(string text, Func<string, double?> sizeOf)
    {
        double? sum = text.Length == 0 ? null : 0;
        for (var rest = text; rest.Length > 0 && sum is not null;)
        {
            var number = string.Concat(rest.TakeWhile(letter => !char.IsAsciiLetter(letter)));
            var unit = string.Concat(rest.Skip(number.Length).TakeWhile(char.IsAsciiLetter));
            var isSubtracted = rest.Length < text.Length && number.Contains('-', StringComparison.Ordinal);
            sum += isSubtracted ? null : Plain(number) * sizeOf(unit.ToLowerInvariant());
            rest = rest[(number.Length + unit.Length)..];
        }

        return sum;
    }

    private static double? SecondsIn(string unit) => unit switch
    {
        "ms" => 0.001,
        "s" or "sec" or "second" or "seconds" => 1,
        "m" or "min" or "minute" or "minutes" => 60,
        "h" or "hour" or "hours" => 3600,
        "d" or "day" or "days" => 86_400,
        _ => null,
    };

    private static double? MegabytesIn(string unit) => unit switch
    {
        "k" or "kb" or "kib" => 1.0 / 1024,
        "m" or "mb" or "mib" => 1,
        "g" or "gb" or "gib" => 1024,
        "t" or "tb" or "tib" => 1024 * 1024,
        _ => null,
    };

    private static InputException Malformed(string name, string text, string expected, bool takesFractions = true)
    {
        var message = $"--{name} takes {expected}, not '{text}'";
        if (!text.Contains(',', StringComparison.Ordinal) || !text.Any(char.IsAsciiDigit))
        {
            return new InputException(message);
        }

        var example = text.AsSpan().Count(',') == 1 && !text.Contains('.', StringComparison.Ordinal)
            ? $", as in {text.Replace(',', '.')},"
            : "";
        return new InputException(takesFractions
            ? $"{message}: write a point for decimals{example} and no comma between thousands"
            : $"{message}: write it without a comma");
    }
}
