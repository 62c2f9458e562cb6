using System.Globalization;
using System.Text;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Notes for nodes of an edge list that are probably slips. Names are text, so nothing is changed.</summary>
internal static class SuspectNames
{
    private const int MostNamesCompared = 100_000;
    private const char Accented = '\uffff';

    /// <summary>Ann, ANN and "Ann." are three nodes, and so are the two ways in which Unicode writes an accent.</summary>
    public static void NoteLookAlikes(InputFile input, IReadOnlyList<string> names)
    {
        if (names is NumberNames || names.Count > MostNamesCompared)
        {
            return;
        }

        var blursAccents = names.Any(name => !Ascii.IsValid(name) && name.Any(IsAccent));
        var seen = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var name in names)
        {
            var key = (Ascii.IsValid(name) ? name : Fold(name, blursAccents)).TrimEnd('.');
            if (!seen.TryAdd(key, name))
            {
                input.Note($"{InputFile.Quote(seen[key])} and {InputFile.Quote(name)} are written differently, so they are two nodes");
                return;
            }
        }
    }

    /// <summary>A header with unknown names, above rows of text, shows only as a first edge that touches no other.</summary>
    public static void NoteLoneFirstEdge(InputFile input, Graph graph)
    {
        if (graph.NodeCount > 2 && graph.Neighbors(0) is [1] && !graph.Edges.Skip(1).Any(edge => edge.Source < 2 || edge.Target < 2))
        {
            input.Note($"the first edge, {InputFile.Quote(graph.Names[0])} to {InputFile.Quote(graph.Names[1])}, touches no other; if that row is a header, give --header");
        }
    }

    private static bool IsAccent(char letter) => char.GetUnicodeCategory(letter) == UnicodeCategory.NonSpacingMark && letter < '\u0370';

    /// <summary>Full-width letters become ASCII, and each accented Latin letter becomes one and the same mark.</summary>
    private static string Fold(string name, bool blursAccents)
    {
        var folded = new StringBuilder();
        foreach (var letter in name)
        {
            if (IsAccent(letter) && folded.Length > 0)
            {
                folded[^1] = Accented;
                continue;
            }

            folded.Append(letter is >= '\uff01' and <= '\uff5e' ? (char)(letter - 0xfee0)
                : blursAccents && letter is (>= '\u00c0' and <= '\u024f') or (>= '\u1e00' and <= '\u1eff') ? Accented : letter);
        }

        return folded.ToString();
    }
}
