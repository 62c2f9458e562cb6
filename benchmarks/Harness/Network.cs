using System.Globalization;
using CsvHelper;

namespace Qmax.Benchmarks.Harness;

/// <summary>A network's file, the options that it needs, and its optimal or best-known value.</summary>
internal sealed record Network(string Path, string[] Options, double Reference = double.NaN)
{
    public string Name => System.IO.Path.GetFileName(Path).Split('.')[0];

    /// <summary>The least value that rounds to the reference, which has six decimals.</summary>
    public double Target => Reference - 5e-7;

    /// <summary>Reads a CSV with the columns file (relative to it), options and value.</summary>
    public static List<Network> ReadAll(string path)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"there is no list of networks at {path}: name one with --reference");
        }

        using var csv = new CsvReader(File.OpenText(path), CultureInfo.InvariantCulture);
        return [.. csv.GetRecords(new { file = "", options = "", value = 0.0 }).Select(row => new Network(
            System.IO.Path.GetFullPath(System.IO.Path.Combine(path, "..", row.file)), row.options.Split(' ', StringSplitOptions.RemoveEmptyEntries), row.value))];
    }
}
