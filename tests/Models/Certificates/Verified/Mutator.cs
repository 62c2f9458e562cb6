using System.Globalization;
using System.Text.RegularExpressions;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>Damages a certificate, or adds invented steps to it. Many results are still proofs, of another bound.</summary>
internal sealed class Mutator(int seed, int nodeCount)
{
    private static readonly string[][] Alike =
    [
        ["together", "apart", "split"], ["max", "min"], ["crowd", "lack", "forest", "cycle", "separator"],
        ["must-link", "cannot-link"], ["min-weight", "max-weight", "balance"],
    ];

    private readonly Random _random = new(seed);

    public string Mutate(string text)
    {
        // With a claim that always holds, the checkers' own bounds can be compared.
        var mutant = _random.Next(4) == 0 ? text : Regex.Replace(text, @"\nbound \S+", "\nbound 1e9");
        for (var changes = _random.Next(1, 3); changes > 0; changes--)
        {
            mutant = _random.Next(13) switch
            {
                < 3 => ChangeOne(mutant, @"(?<!certificate )(?<=\s)-?\d+(?=\s)", number => Near(number.Value)),
                3 => ChangeOne(mutant, @"(?<=\n(rows \d+|flow \d+|m..-weight|balance) )\S+", unit => Near(unit.Value)),
                4 => ChangeOne(mutant, $@"(?<=\n)({string.Join('|', Alike.SelectMany(words => words))})(?= )", Swapped),
                5 => ChangeOne(mutant, @"\n(?=together|apart|c |leaf|part|connected|m..-weight|balance|empty).*", _ => ""),
                6 => ChangeOne(mutant, @"\nleaf", _ => Branching()),
                7 => ChangeOne(mutant, @"\npasses (\d+)", passes => $"\npasses {Next(passes.Groups[1])}\n{Pass()}"),
                8 => ChangeOne(mutant, @"\n(flow|empty).*", _ => _random.Next(2) == 0 ? "\nempty" : $"\nassign {Node()}"),
                _ when mutant.Contains("\nflow") => ChangeOne(mutant, @"(?<=\nflow .*\s)-?\d+(?=\s)", number => Near(number.Value)),
                _ => ChangeOne(mutant, @"\nrows (\d+) (\S+)", AddRow),
            };
        }

        return mutant;
    }

    private static int Next(Group count) => int.Parse(count.Value, CultureInfo.InvariantCulture) + 1;

    private string ChangeOne(string text, string pattern, Func<Match, string> change)
    {
        var matches = Regex.Matches(text, pattern);
        return matches.Count > 0 && matches[_random.Next(matches.Count)] is var match
            ? text[..match.Index] + change(match) + text[(match.Index + match.Length)..]
            : text;
    }

    private string Near(string word)
    {
        var number = double.Parse(word, CultureInfo.InvariantCulture);
        double[] choices = [number + 1, number - 1, number * 2, 0 - number, 0, Node()];
        return choices[_random.Next(choices.Length)].ToString("0.####################", CultureInfo.InvariantCulture);
    }

    private string Swapped(Match word) => _random.GetItems(Alike.Single(words => words.Contains(word.Value)), 1)[0];

    private int Node() => _random.Next(nodeCount);

    private int[] Nodes(int least, int most) =>
        [.. Enumerable.Range(0, nodeCount).OrderBy(_ => _random.Next()).Take(_random.Next(least, most + 1))];

    private string Counted(int least, int most, Func<int, string>? item = null)
    {
        var nodes = Nodes(least, most);
        return $"{nodes.Length} {string.Join(' ', nodes.Select(item ?? (node => $"{node}")))}";
    }

    private string Pair() => string.Join(' ', Nodes(2, 2));

    private string Pass() => _random.Next(2) == 0 ? $"moves 1 {Pair()}" : $"joins 1 {Pair()} {_random.Next(3)} {_random.Next(3)}";

    private string Branching()
    {
        string[] fixings = ["", "", $"\ntogether {Pair()}", $"\napart {Pair()}"];
        var split = _random.Next(2) == 0 ? $"split {Pair()}" : $"orbit {Counted(1, 2)} {Counted(1, 2)}";
        return $"{fixings[_random.Next(fixings.Length)]}\n{split}\nrows 0 0\nleaf\nrows 0 0\nleaf";
    }

    /// <summary>Random weights on three blocks, with a triangle to prove a bound on them.</summary>
    private string Lemma() => $"{Counted(3, 3)} 3 0 1 {_random.Next(7)} 1 2 {_random.Next(7)} 0 2 {_random.Next(-6, 2)}"
        + $"\npasses 0\nparts 1\npart 3 0 1 2\nrows 1 0.5\ncycle {_random.Next(8)} 3 0 1 2\nleaf";

    /// <summary>The multiplier is worth up to half a unit of the objective.</summary>
    private string AddRow(Match rows)
    {
        var unit = rows.Groups[2].Value == "0" ? "0.001" : rows.Groups[2].Value;
        var y = (long)Math.Min(1e17, Math.Pow(_random.NextDouble(), 4) / 2 / Math.Abs(double.Parse(unit, CultureInfo.InvariantCulture)));
        var row = _random.Next(11) switch
        {
            0 => $"c {y} {Counted(1, 5, node => $"{node} {_random.Next(-2, 4)}")}",
            1 => $"crowd {y} {Counted(1, 6)}",
            2 => $"max {y} {Node()}",
            3 => $"min {y} {Node()}",
            4 => $"lack {y} {Counted(2, 4)}",
            5 => $"cycle {y} {Counted(2, 5)}",
            6 => $"weighed max {y} {Node()}",
            7 => $"weighed min {y} {Node()}",
            8 => $"separator {y} {Counted(2, 6)}",
            9 => $"lemma {y} {Lemma()}",
            _ => $"forest {y} {Counted(1, 5, _ => Pair())}",
        };
        return $"\nrows {Next(rows.Groups[1])} {unit}\n{row}";
    }
}
