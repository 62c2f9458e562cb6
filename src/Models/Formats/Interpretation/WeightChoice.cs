using Qmax.Models.Formats.Input;
using Qmax.Models.Formats.Tables;

namespace Qmax.Models.Formats.Interpretation;

/// <summary>A column or an attribute of edges that holds numbers, with its first ones.</summary>
internal sealed record Measure(string Name, IReadOnlyList<double> Values);

/// <summary>Tells which of an edge's columns or attributes is its weight.</summary>
internal static class WeightChoice
{
    // So many of the weights' names win over any other.
    private const int PlainestNames = 4;

    private static readonly string[] Weights =
    [
        "weight", "weights", "edgeweight", "value", "w", "wt", "strength", "count", "rating", "score", "combinedscore",
        "correlation", "sign", "similarity", "freq", "frequency", "gewicht", "poids", "peso", "вес", "权重",
    ];

    // Whole numbers under such a word say how much, and not which.
    private static readonly string[] Amounts =
    [
        .. Weights, "n", "nb", "num", "per", "total", "sum", "amount", "quantity", "volume", "size", "flow", "traffic",
        "trade", "capacity", "intensity", "duration", "affinity", "closeness", "confidence", "trust", "support",
        "overlap", "shared", "occurrence", "cooccurrence", "interaction", "val", "anzahl", "col", "column", "var",
        "cor", "corr", "rho", "cosine", "jaccard", "probability",
    ];

    // A number under such a last word tells edges or nodes apart, or says how to draw them.
    private static readonly string[] Labels =
    [
        "id", "edgeid", "osmid", "fid", "key", "suid", "index", "idx", "no", "code", "type", "kind", "label", "name",
        "category", "class", "group", "color", "colour", "selected", "lat", "lon", "lng", "latitude", "longitude",
    ];

    // More of these means a weaker tie, or may mean no tie at all.
    private static readonly string[] Doubtful =
    [
        "time", "distance", "dist", "dissimilarity", "divergence", "resistance", "length", "cost", "km", "miles",
        "meters", "rank", "p", "pvalue", "pval", "padj", "qvalue", "fdr", "evalue", "age", "betweenness", "t", "ms",
        "sec", "secs", "seconds", "minutes", "hours", "days", "years",
    ];

    /// <summary>The one that is named as a weight, else the only one that measures something; or null.</summary>
    /// <param name="input">The input.</param>
    /// <param name="named">The one that is named as a weight, whatever it holds.</param>
    /// <param name="numeric">Those that hold numbers.</param>
    /// <exception cref="InputException">Several may be the weight, or the only one may as well be none.</exception>
    public static string? Among(InputFile input, string? named, List<Measure> numeric)
    {
        // A column of signs rivals a weight that has none.
        var rivals = numeric.FindAll(measure => named is null
            ? MayBeWeight(measure)
            : measure.Name == named || (TableRow.KeyOf(measure.Name) == "sign" && IsSigned(measure)));
        var isPlain = named is null
            ? rivals is [] || (rivals is [var only] && !IsDoubtful(only))
            : rivals.Count < 2 || rivals.TrueForAll(IsSigned);
        return isPlain ? named ?? rivals.FirstOrDefault()?.Name : throw input.FailFile(
            $"cannot tell whether {(rivals.Count > 1 ? "one of " : "")}"
            + $"{InputFile.QuoteAll(rivals.Select(measure => measure.Name))} is the strength of a tie; "
            + "give --weight NAME to take it as the weight, or --unweighted");
    }

    /// <summary>The one named "weight", else "value", else the only one with another name of a weight.</summary>
    public static string? Named(IReadOnlyList<string> names) => names.FirstOrDefault(name => name == "weight")
        ?? Weights.Take(PlainestNames).SelectMany(key => names.Where(name => TableRow.KeyOf(name) == key))
            .FirstOrDefault()
        ?? (names.Where(name => Weights.Contains(TableRow.KeyOf(name)) || ColumnNames.WordsOf(name).Contains("weight"))
            .ToList() is [var only] ? only : null);

    /// <summary>The same, but where probabilities are wanted, the only one that is named as one goes first.</summary>
    public static string? Named(IReadOnlyList<string> names, ReadOptions options) =>
        options.Probabilities && names.Where(IsProbability).ToList() is [var only] ? only : Named(names);

    private static bool IsProbability(string name) =>
        ColumnNames.WordsOf(name).Any(word => word is "p" or "prob" or "proba" or "probability" or "probabilities");

    private static bool IsSigned(Measure measure) => measure.Values.Any(value => value < 0);

    private static bool MayBeWeight(Measure measure) => measure is { Name: not "" and var name }
        && !Times.IsName(name) && !ColumnNames.IsLayer(name) && !Labels.Contains(ColumnNames.WordsOf(name)[^1])
        && !(Times.Fit(measure.Values) && !IsAmount(name));

    /// <summary>Whole numbers under an unknown name may stand for departments or episodes.</summary>
    private static bool IsDoubtful(Measure measure) => ColumnNames.WordsOf(measure.Name).Any(Doubtful.Contains)
        || (measure.Values.Count > 0 && measure.Values.All(double.IsInteger) && !IsAmount(measure.Name));

    /// <summary>A plural such as "calls" counts something, and a name such as "0" or "V3" says nothing.</summary>
    private static bool IsAmount(string name) => ColumnNames.WordsOf(name) is var words
        && (words is [{ Length: < 2 }] || words.Any(word => word is [_, .., not ('s' or 'u'), 's'])
            || words.Any(Amounts.Contains));
}
