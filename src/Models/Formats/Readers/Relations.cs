using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>The relations of a file that holds several networks on the same nodes. All add up, unless the user picks one.</summary>
internal sealed class Relations(GraphBuilder graph)
{
    private readonly SortedDictionary<int, string> _names = [];
    private bool _found;

    /// <summary>Whether the edges of this relation are to be read.</summary>
    public bool Includes(int number, string? name = null)
    {
        if (!string.IsNullOrEmpty(name) || !_names.TryGetValue(number, out name))
        {
            _names[number] = name ??= Numbers.Text(number);
        }

        var included = graph.Options.Relation is not { } wanted || wanted == Numbers.Text(number) || wanted.Equals(name, StringComparison.OrdinalIgnoreCase);
        _found |= included;
        return included;
    }

    public void Finish()
    {
        var names = string.Join(", ", _names.Values.Take(12).Select(InputFile.Quote));
        if (graph.Options.Relation is { } wanted && !_found)
        {
            throw graph.Input.FailFile($"it has no relation {InputFile.Quote(wanted)}, only {names}");
        }

        if (graph.Options.Relation is null && _names.Count > 1)
        {
            graph.Input.Note($"the relations {names} were added up; --relation picks one");
        }
    }
}
