using System.Globalization;
using System.Text.Json;

namespace Qmax.Runner.Documents;

/// <summary>How numbers and states are spelled for people.</summary>
internal static class Figures
{
    private const int MostListed = 6;

    public static string Value(double? value) =>
        value is { } known ? (Math.Round(known, 6) + 0.0).ToString("0.000000", CultureInfo.InvariantCulture) : "-";

    public static string Gap(double? gap) =>
        gap is > 0 and < 5e-7 ? "<0.0001%" : gap?.ToString("0.####%", CultureInfo.InvariantCulture) ?? "-";

    /// <summary>What is said of a partition that is optimal only within a tolerance; else null.</summary>
    public static string? Within(double? tolerance) =>
        tolerance > 0 ? FormattableString.Invariant($"to within {tolerance:0.#e+0} in the value") : null;

    public static string Proof(ProofProgress proof) =>
        (proof is StageProgress stage
            ? $"a stage towards the bound {Value(stage.Bound)}"
            : $"{((TreeProgress)proof).OpenNodes} open nodes")
        + (proof.SecondsLeft is { } seconds ? $", roughly {Duration(seconds)} left" : "");

    /// <summary>Such as "1 instance" and "2 instances".</summary>
    public static string Count(int count, string noun) => $"{count} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>Such as "a, b and c". A long list ends in the number of further items.</summary>
    public static string List(IEnumerable<string> items)
    {
        string[] all = [.. items];
        all = all.Length > MostListed ? [.. all[..(MostListed - 1)], $"{all.Length - MostListed + 1} more"] : all;
        return all.Length > 1 ? $"{string.Join(", ", all[..^1])} and {all[^1]}" : string.Concat(all);
    }

    /// <summary>TimeLimit becomes time-limit.</summary>
    public static string Name(Enum state) => JsonNamingPolicy.KebabCaseLower.ConvertName(state.ToString());

    /// <summary>A time that is only an estimate.</summary>
    public static string Duration(double seconds) => seconds switch
    {
        < 100 => $"{Math.Max(1, seconds):0} s",
        < 6000 => $"{seconds / 60:0} min",
        < 172_800 => $"{seconds / 3600:0.0} h",
        < 1e8 => $"{seconds / 86_400:0.0} days",
        _ => "years",
    };
}
