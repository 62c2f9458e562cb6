using System.Text;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>What the comments above an edge list say: SNAP's "# Directed graph", and KONECT's "% asym" and "% bip".</summary>
/// <param name="DeclaresGraph">Whether they name a kind of graph, so that the rows are no matrix and start with no unknown header.</param>
/// <param name="IsDirected">Whether pairs are arcs.</param>
/// <param name="IsBipartite">Whether each side numbers its own nodes.</param>
internal readonly record struct EdgeListComments(bool DeclaresGraph, bool IsDirected, bool IsBipartite)
{
    public static EdgeListComments Of(InputFile input)
    {
        var (undirected, directed, bipartite) = (false, false, false);
        for (var head = Words.Trim(input.IsWorkbook ? default : input.Head); Words.IsComment(head);)
        {
            var end = head.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var found ? found : head.Length;
            var word = new Words(head[1..end]).Take().TrimEnd(":,;."u8);
            undirected |= Ascii.EqualsIgnoreCase(word, "undirected"u8) || word.SequenceEqual("sym"u8);
            directed |= Ascii.EqualsIgnoreCase(word, "directed"u8) ? !IsDenied(head[..end]) : word.SequenceEqual("asym"u8);
            bipartite |= head[0] == '%' && word.SequenceEqual("bip"u8);
            head = Words.Trim(head[end..]);
        }

        return new EdgeListComments(undirected || directed || bipartite, directed, bipartite);
    }

    private static bool IsDenied(ReadOnlySpan<byte> comment) => Row.KeyOf(Encoding.Latin1.GetString(comment)) is "directedfalse" or "directedno" or "directed0";
}
