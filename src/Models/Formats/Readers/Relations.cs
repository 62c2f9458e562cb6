using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>The relations of a file that holds several networks on the same nodes. All add up, unless the user picks some.</summary>
internal sealed class Relations(GraphBuilder graph)
{
    private readonly SortedDictionary<int, string> _names = [];
    private readonly HashSet<string> _found = [];

    /// <summary>What the weights of this relation are multiplied by: 1, 0 to leave it out, or -1 if it was picked with a minus.</summary>
    public int Factor(int number, string? name = null)
    {
        if (!string.IsNullOrEmpty(name) || !_names.TryGetValue(number, out name))
        {
            _names[number] = name ??= Numbers.Text(number);
        }

        var pick = graph.Options.Relations?.FirstOrDefault(wanted => wanted.TrimStart('-') is var bare && (bare == Numbers.Text(number) || bare.Equals(name, StringComparison.OrdinalIgnoreCase)));
        if (pick is null)
        {
            return graph.Options.Relations is null ? 1 : 0;
        }

        _found.Add(pick);
        return pick.StartsWith('-') ? -1 : 1;
    }

    public void Finish()
    {
        var names = string.Join(", ", _names.Values.Take(12).Select(InputFile.Quote));
        if (graph.Options.Relations?.FirstOrDefault(wanted => !_found.Contains(wanted)) is { } missing)
        {
            throw graph.Input.FailFile($"it has no relation {InputFile.Quote(missing)}{(_names.Count > 0 ? ", only " : "")}{names}");
        }

        if (graph.Options.Relations is null && _names.Count > 1)
        {
            graph.Input.Note($"the relations {names} were added up; --relation picks some, and A,-B subtracts B from A");
        }
    }
}
