using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats;

/// <summary>How to read a graph file. By default the file speaks for itself.</summary>
public sealed record ReadOptions
{
    /// <summary>A format's name, such as csv, matrix or gml; by default from the content and the extension.</summary>
    public string? Format { get; init; }

    /// <summary>Whether pairs are arcs, whatever the file says.</summary>
    public bool? Directed { get; init; }

    /// <summary>Takes rows and columns, or the first and the second column, as two separate sets of nodes.</summary>
    public bool Bipartite { get; init; }

    /// <summary>
    /// Reads a multilayer network: the column of the layer, by name or number from 1, or "relation" for the relations
    /// of a Pajek, DL or SIF file.
    /// </summary>
    public string? Layer { get; init; }

    /// <summary>The weight between the copies of a node in two layers; at least 0.</summary>
    public double Coupling { get; init; } = 1;

    /// <summary>Couples only consecutive layers.</summary>
    public bool Ordinal { get; init; }

    /// <summary>Puts an actor only in the layers in which it has an edge, wherever else it is listed.</summary>
    public bool ActiveOnly { get; init; }

    /// <summary>Keeps the nodes' attributes and positions in <see cref="Graph.Attributes"/>.</summary>
    public bool KeepAttributes { get; init; }

    /// <summary>Gives every distinct edge the weight 1.</summary>
    public bool Unweighted { get; init; }

    /// <summary>Leaves out self-loops, such as the diagonal of a matrix.</summary>
    public bool DropLoops { get; init; }

    /// <summary>Keeps the diagonal of a matrix where the default leaves it out.</summary>
    public bool KeepLoops { get; init; }

    /// <summary>Replaces each correlation r by artanh r, and leaves out the diagonal, where that is infinite.</summary>
    public bool Fisher { get; init; }

    /// <summary>Takes the weights as probabilities of a match, and replaces each by its log-odds.</summary>
    public bool Probabilities { get; init; }

    /// <summary>The columns of source, target and perhaps weight: by name, or by number from 1.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The column or edge attribute that holds the weight; by default "weight", else "value".</summary>
    public string? Weight { get; init; }

    /// <summary>Whether the first row of a table holds the names of its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>The sheet of a workbook, the variable of a .mat or .npz file, or the file in a zip archive.</summary>
    public string? Sheet { get; init; }

    /// <summary>
    /// The relations to add up from a Pajek, DL or SIF file, by name or number; all by default. One that starts with
    /// '-' is subtracted.
    /// </summary>
    public IReadOnlyList<string>? Relations { get; init; }

    /// <summary>The encoding of text that has no byte-order mark; by default UTF-8.</summary>
    public string? Encoding { get; init; }

    /// <summary>The attribute that the caller takes as the nodes' weights, if any.</summary>
    internal string? NodeWeight { get; init; }

    /// <summary>What of a network's options also holds for opening its partition or its constraints.</summary>
    internal ReadOptions ForOtherFile() => new() { Encoding = Encoding };

    internal void Validate()
    {
        _ = Format is null ? default : FormatNames.Parse(Format);
        _ = Encodings.Named(Encoding);
        if (Columns is { Count: not (2 or 3) })
        {
            throw new InputException("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
        }

        Layers.CheckCoupling(Coupling);
        if (Layer is null && (Ordinal || ActiveOnly || Coupling != 1))
        {
            var option = Ordinal ? "--ordinal" : ActiveOnly ? "--active-only" : "--coupling";
            throw new InputException($"{option} needs --layer");
        }

        (string Name, bool IsGiven)[] againstProbabilities =
        [
            ("--directed", Directed == true), ("--layer", Layer is not null), ("--unweighted", Unweighted),
            ("--loops", KeepLoops), ("--fisher", Fisher), ("--relation", Relations is not null),
        ];
        if (Probabilities && Array.Find(againstProbabilities, other => other.IsGiven).Name is { } excluded)
        {
            throw new InputException($"--probabilities and {excluded} exclude each other");
        }

        if (KeepLoops && (DropLoops || Fisher))
        {
            throw new InputException($"--loops and {(Fisher ? "--fisher" : "--no-loops")} exclude each other");
        }

        if (Unweighted && (Fisher || Weight is not null))
        {
            throw new InputException($"--unweighted and {(Fisher ? "--fisher" : "--weight")} exclude each other");
        }
    }
}
