using System.Text;
using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Tells a file's format: by a mark in its content where the format has one, else by its extension.</summary>
internal static class FormatDetection
{
    public static GraphFormat Detect(InputFile input) => ByContent(input) ?? FormatNames.OfExtension(input.Extension) ?? GraphFormat.Table;

    public static bool Starts(ReadOnlySpan<byte> text, ReadOnlySpan<byte> mark) => text.Length >= mark.Length && Ascii.EqualsIgnoreCase(text[..mark.Length], mark);

    public static GraphFormat? ByContent(InputFile input)
    {
        if (input.IsWorkbook)
        {
            return GraphFormat.Table;
        }

        var head = Words.Trim(input.Head);
        if (Starts(head, "%%MatrixMarket"u8) || Starts(head, "%MatrixMarket"u8))
        {
            return GraphFormat.MatrixMarket;
        }

        while (Words.IsComment(head))
        {
            head = head.IndexOfAny((byte)'\n', (byte)'\r') is >= 0 and var end ? Words.Trim(head[end..]) : default;
        }

        return head.IsEmpty && input.Stream.Head.Length < 1 << 16 ? throw input.FailFile("it is empty, or holds only comments") : ByMark(input, head);
    }

    private static GraphFormat? ByMark(InputFile input, ReadOnlySpan<byte> head)
    {
        if (head is [(byte)'<', ..])
        {
            return head.IndexOf("<gexf"u8) >= 0 ? GraphFormat.Gexf
                : head.IndexOf("<graphml"u8) >= 0 || head.IndexOf(":graphml "u8) >= 0 ? GraphFormat.GraphMl
                : Starts(head, "<!doctype html"u8) || Starts(head, "<html"u8) ? throw input.FailFile("it is a web page, not a network; download the raw file")
                : Starts(head, "<?xml"u8) && input.Extension is not (".gexf" or ".graphml") ? throw input.FailFile("it is XML, but neither GraphML nor GEXF")
                : null;
        }

        if (head is [(byte)'{' or (byte)'[', .. var json] && (input.Extension == ".json" || Words.Trim(json) is [(byte)'"' or (byte)'{', ..]))
        {
            throw input.FailFile("it is JSON, which is not read; save the network as GraphML, GML or an edge list");
        }

        if (head.StartsWith("version https://git-lfs"u8))
        {
            throw input.FailFile("it is a Git LFS pointer, not the network itself; run git lfs pull");
        }

        var words = new Words(head);
        var first = words.Take();
        if (Starts(first, "*vertices"u8) || Starts(first, "*network"u8) || Starts(first, "*edges"u8) || Starts(first, "*arcs"u8) || Starts(first, "*partition"u8))
        {
            return GraphFormat.Pajek;
        }

        if (Ascii.EqualsIgnoreCase(first.TrimEnd((byte)','), "dl"u8) && head[..Math.Min(head.Length, 200)].Contains((byte)'='))
        {
            return GraphFormat.Dl;
        }

        for (var pairs = 0; pairs < 8 && first is [>= (byte)'A', ..]; pairs++)
        {
            if (Starts(first, "graph["u8) || (Ascii.EqualsIgnoreCase(first, "graph"u8) && words.Rest is [(byte)'[', ..]))
            {
                return GraphFormat.Gml;
            }

            words.Take();
            first = words.Take();
        }

        return null;
    }
}
