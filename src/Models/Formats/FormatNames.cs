using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats;

internal enum GraphFormat
{
    /// <summary>An edge list or a matrix, whichever the rows show.</summary>
    Table,
    EdgeList,
    Csv,
    Tsv,
    Matrix,
    Gml,
    Pajek,
    Metis,
    MatrixMarket,
    Dl,
    GraphMl,
    Gexf,
    CpLib,
}

/// <summary>The names and extensions of the formats.</summary>
internal static class FormatNames
{
    public const string Readable = "edgelist, csv, tsv, xlsx, matrix, gml, pajek, metis, mtx, dl, graphml, gexf, cplib";
    public const string Writable = "edgelist, csv, tsv, gml, pajek, metis, mtx, graphml, gexf";

    public static GraphFormat Parse(string name) =>
        Find(name.ToLowerInvariant().Replace("-", "", StringComparison.Ordinal)) ?? throw new InputException($"unknown format {InputFile.Quote(name)}; use one of {Readable}");

    /// <summary>The format of that name, else that of the path's extension; an edge list for a path without one.</summary>
    public static GraphFormat ToWrite(string path, string? name)
    {
        var wanted = name?.ToLowerInvariant().Replace("-", "", StringComparison.Ordinal) ?? ExtensionOf(path).TrimStart('.');
        return wanted is "" or "txt" or "dat" ? GraphFormat.EdgeList
            : Find(wanted) is { } format and not (GraphFormat.Table or GraphFormat.Matrix or GraphFormat.Dl or GraphFormat.CpLib) ? format
            : throw new InputException(path, null, $"cannot write the format {InputFile.Quote(wanted)}; use one of {Writable}");
    }

    public static bool HoldsCommunities(this GraphFormat format) => format is GraphFormat.Gml or GraphFormat.GraphMl or GraphFormat.Gexf;

    public static GraphFormat? OfExtension(string extension) => Find(extension.TrimStart('.'));

    /// <summary>In lower case, with its dot, and without a final ".gz".</summary>
    public static string ExtensionOf(string path) => Path.GetExtension(IsGzip(path) ? path[..^3] : path).ToLowerInvariant();

    public static bool IsGzip(string path) => path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase);

    public static string Title(this GraphFormat format) => format switch
    {
        GraphFormat.Matrix => "matrix",
        GraphFormat.Gml => "GML",
        GraphFormat.Pajek => "Pajek",
        GraphFormat.Metis => "METIS",
        GraphFormat.MatrixMarket => "Matrix Market",
        GraphFormat.Dl => "UCINET DL",
        GraphFormat.GraphMl => "GraphML",
        GraphFormat.Gexf => "GEXF",
        GraphFormat.CpLib => "CP-Lib",
        _ => "edge list",
    };

    private static GraphFormat? Find(string name) => name switch
    {
        "edgelist" or "edges" or "el" or "ncol" or "snap" or "konect" => GraphFormat.EdgeList,
        "txt" or "xlsx" or "xls" => GraphFormat.Table,
        "csv" => GraphFormat.Csv,
        "tsv" or "tab" => GraphFormat.Tsv,
        "matrix" or "adjacency" => GraphFormat.Matrix,
        "gml" => GraphFormat.Gml,
        "pajek" or "net" or "paj" => GraphFormat.Pajek,
        "metis" or "graph" => GraphFormat.Metis,
        "mtx" or "mm" or "matrixmarket" => GraphFormat.MatrixMarket,
        "dl" or "ucinet" => GraphFormat.Dl,
        "graphml" => GraphFormat.GraphMl,
        "gexf" => GraphFormat.Gexf,
        "cplib" => GraphFormat.CpLib,
        _ => null,
    };
}
