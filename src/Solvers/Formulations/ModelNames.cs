using System.Text;
using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>Spells symbols as names that every LP and MPS reader takes, such as <c>x_Valjean_Cosette</c> and <c>Y_Valjean_m3</c>.</summary>
internal sealed class ModelNames
{
    /// <summary>Three of these fit in the 255 characters that readers allow a name.</summary>
    private const int LongestName = 40;

    private readonly Graph _graph;
    private readonly int[][] _members;
    private readonly string[] _names;

    public ModelNames(Graph graph, Blocks blocks)
    {
        (_graph, _members) = (graph, Labels.Groups(blocks.BlockOf, blocks.Count));

        // The underscore parts the pieces of a name, so it cannot stand within one. Names that need no change keep their claim.
        _names = Array.ConvertAll(_members, members => string.Concat(graph.Names[members[0]].Take(LongestName).Select(letter => char.IsAsciiLetterOrDigit(letter) ? letter : '.')));
        HashSet<string> taken = [""];
        foreach (var block in Enumerable.Range(0, blocks.Count).OrderBy(IsRenamed))
        {
            while (!taken.Add(_names[block]))
            {
                _names[block] += $".{block}";
            }
        }
    }

    /// <summary>A line for each node that goes by another name, in printable ASCII.</summary>
    public IEnumerable<string> Legend => _members.SelectMany((members, block) =>
        members.Skip(IsRenamed(block) ? 0 : 1).Select(node => $"{_names[block]} stands for node {Quote(_graph.Names[node])}"));

    public string Of(Symbol symbol) => $"{symbol.Stem}{Part(symbol.A)}{Part(symbol.B)}{Part(symbol.C)}{(symbol.Module < 0 ? "" : $"_m{symbol.Module}")}";

    private static string Quote(string name)
    {
        var text = new StringBuilder("\"");
        foreach (var letter in name.TakeWhile(_ => text.Length < 150))
        {
            text.Append(letter is >= ' ' and <= '~' and not ('"' or '\\') ? letter.ToString() : $"\\u{(int)letter:x4}");
        }

        return text.Append('"').ToString();
    }

    private bool IsRenamed(int block) => _names[block] != _graph.Names[_members[block][0]];

    private string Part(int block) => block < 0 ? "" : "_" + _names[block];
}
