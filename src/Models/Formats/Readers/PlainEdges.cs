using System.Runtime.CompilerServices;
using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Readers;

/// <summary>The fast path of an edge list: lines of two whole numbers and perhaps a weight, straight from the buffer. Any other line is left to the table.</summary>
internal sealed class PlainEdges(DelimitedText source, DecimalMarks? weights, NodeIndex nodes, GraphBuilder graph)
{
    /// <summary>Reads up to the first line that is not plain, or to the end of the buffer.</summary>
    public void Read()
    {
        var (lines, input) = (source.Lines, graph.Input);
        var text = lines.Buffered();
        var (delimiter, alternative) = (source.Delimiter, source.Delimiter == ' ' ? (byte)'\t' : source.Delimiter);
        var (done, line) = (0, lines.Number);
        while (done < text.Length)
        {
            // The text ends with a line feed, at which every scan stops.
            var at = done;
            if (!Number(text, ref at, out var first) || (text[at] != delimiter && text[at] != alternative))
            {
                break;
            }

            at++;
            if (!Number(text, ref at, out var second))
            {
                break;
            }

            var weightStart = at + 1;
            if (weights is not null && (text[at] == delimiter || text[at] == alternative))
            {
                at = EndOfReal(text, weightStart);
            }

            var end = text[at] == '\r' ? at + 1 : at;
            if (text[end] != '\n' || (weights is not null && at <= weightStart))
            {
                break;
            }

            input.Line = ++line;
            var weight = weights is null ? 1 : weights.Read(text[weightStart..at]);
            graph.Add(nodes.Of(first), nodes.Of(second), weight);
            done = end + 1;
        }

        lines.Skip(done, line);
    }

    /// <summary>A name with a leading zero is text.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static bool Number(ReadOnlySpan<byte> text, ref int at, out long number)
    {
        var start = at;
        number = 0;
        for (uint digit; (digit = (uint)(text[at] - '0')) <= 9; at++)
        {
            number = (number * 10) + digit;
        }

        return at - start == 1 || (at - start is > 1 and <= 18 && text[start] != '0');
    }

    private static int EndOfReal(ReadOnlySpan<byte> text, int at)
    {
        while (text[at] is (>= (byte)'0' and <= (byte)'9') or (byte)'.' or (byte)'-' or (byte)'+' or (byte)'e' or (byte)'E')
        {
            at++;
        }

        return at;
    }
}
