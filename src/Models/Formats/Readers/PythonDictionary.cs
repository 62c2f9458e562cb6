using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Interpretation;

namespace Qmax.Models.Formats.Readers;

/// <summary>An edge's attributes as NetworkX prints them: {'weight': 2, 'color': 'red'}.</summary>
internal sealed partial class PythonDictionary(GraphBuilder graph)
{
    private byte[] Key => field ??= Encoding.UTF8.GetBytes($"'{graph.Options.Weight ?? ChooseKey() ?? "weight"}':");

    /// <summary>1 if the dictionary has no weight.</summary>
    public double Weight(ReadOnlySpan<byte> text)
    {
        if (text.IndexOf(Key) is not (>= 0 and var key))
        {
            return text[^1] == '}' || graph.Options.Unweighted ? 1
                : throw graph.Input.Fail("the delimiter splits the dictionary; write the list between blanks");
        }

        // NumPy 2 prints np.float64(0.5). A comma ends the value only before the next key.
        var value = text[(key + Key.Length)..];
        value = value.IndexOfAny("})'\""u8) is >= 0 and var end ? value[..end].TrimEnd(", "u8) : value;
        return graph.Weight(Words.Trim(value[(value.IndexOf((byte)'(') + 1)..]));
    }

    [GeneratedRegex(@"'(?<key>[^'\n]+)': (np\.\w+\()?(?<number>-?[0-9]+(\.[0-9]+)?)")]
    private static partial Regex Entry();

    private string? ChooseKey()
    {
        List<Measure> numeric = [.. Entry().Matches(Encoding.UTF8.GetString(graph.Input.Head)).GroupBy(
            entry => entry.Groups["key"].Value,
            entry => double.Parse(entry.Groups["number"].Value, CultureInfo.InvariantCulture),
            (key, numbers) => new Measure(key, [.. numbers]))];
        var named = WeightChoice.Named(numeric.ConvertAll(measure => measure.Name), graph.Options);
        return graph.Options.Unweighted ? named : WeightChoice.Among(graph.Input, named, numeric);
    }
}
