using System.Globalization;
using CsvHelper;

namespace Qmax.Benchmarks.Harness;

/// <summary>A network's file, the options that it needs, and its optimal or best-known value.</summary>
internal sealed record Network(string Path, string[] Options, double Reference = double.NaN)
{
    public string Name => System.IO.Path.GetFileName(Path).Split('.')[0];

    /// <summary>The least value that rounds to the reference, which has six decimals.</summary>
    public double Target => Reference - 5e-7;

    /// <summary>Whether the reference value is known to be optimal.</summary>
    public bool IsOptimal { get; private init; }

    /// <summary>A published time of another solver.</summary>
    public double? PeerSeconds { get; private init; }

    /// <summary>Reads CSV file (relative to it), options or a map's limits, value, and perhaps status and a peer's seconds.</summary>
    public static List<Network> ReadAll(string path, string? commonOptions = null)
    {
        if (!File.Exists(path))
        {
            throw new InputException($"there is no list of networks at {path}: name one with --reference");
        }

        using var csv = new CsvReader(File.OpenText(path), CultureInfo.InvariantCulture);
        csv.Read();
        csv.ReadHeader();
        List<Network> networks = [];
        while (csv.Read())
        {
            var file = System.IO.Path.GetFullPath(System.IO.Path.Combine(path, "..", csv["file"]!));
            var line = csv.HeaderRecord!.Contains("options")
                ? csv["options"]!
                : commonOptions ?? $"--objective cut --node-weight population --connected --max-communities {csv["communities"]} "
                    + $"--min-weight {csv["min-weight"]} --max-weight {csv["max-weight"]}";
            var options = line.Split(' ', StringSplitOptions.RemoveEmptyEntries);
            networks.Add(new Network(file, options, csv.GetField<double>("value"))
            {
                IsOptimal = csv.TryGetField<string>("status", out var status) && status == "optimal",
                PeerSeconds = csv.TryGetField<double>("kapoce_seconds", out var seconds) || csv.TryGetField("Gurobi seconds", out seconds) ? seconds : null,
            });
        }

        return networks;
    }
}
