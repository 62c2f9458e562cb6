using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats;

/// <summary>How to read a graph file. By default the file speaks for itself.</summary>
public sealed record ReadOptions
{
    /// <summary>edgelist, csv, tsv, xlsx, matrix, gml, pajek, metis, mtx, dl, graphml, gexf or cplib; by default from the content and the extension.</summary>
    public string? Format { get; init; }

    /// <summary>Whether pairs are arcs, whatever the file says.</summary>
    public bool? Directed { get; init; }

    /// <summary>Gives every distinct edge the weight 1.</summary>
    public bool Unweighted { get; init; }

    /// <summary>Leaves out self-loops, such as the diagonal of a matrix.</summary>
    public bool DropLoops { get; init; }

    /// <summary>Replaces each correlation r by artanh r, and leaves out the diagonal, where that is infinite.</summary>
    public bool Fisher { get; init; }

    /// <summary>The columns of an edge list that hold source, target and, if a third is given, weight: by name, or by number from 1.</summary>
    public IReadOnlyList<string>? Columns { get; init; }

    /// <summary>The column or edge attribute that holds the weight; by default "weight", else "value".</summary>
    public string? Weight { get; init; }

    /// <summary>Whether the first row of a table holds the names of its columns.</summary>
    public bool? Header { get; init; }

    /// <summary>The sheet of a workbook.</summary>
    public string? Sheet { get; init; }

    /// <summary>The relations to add up from a Pajek or DL file that has several, by name or number; all by default. One that starts with '-' is subtracted.</summary>
    public IReadOnlyList<string>? Relations { get; init; }

    /// <summary>The encoding of text that has no byte-order mark; by default UTF-8, else Windows-1252.</summary>
    public string? Encoding { get; init; }

    internal void Validate()
    {
        _ = Format is null ? default : FormatNames.Parse(Format);
        _ = Encodings.Named(Encoding);
        if (Columns is { Count: not (2 or 3) })
        {
            throw new InputException("--columns takes SOURCE,TARGET or SOURCE,TARGET,WEIGHT");
        }

        if (Unweighted && (Fisher || Weight is not null))
        {
            throw new InputException($"--unweighted and {(Fisher ? "--fisher" : "--weight")} exclude each other");
        }
    }
}
