using System.Globalization;
using CsvHelper;
using CsvHelper.Configuration;
using Qmax.Models.Formats;

namespace Qmax.Runner.Campaigns.Definition;

/// <summary>A published value, which is true to within <paramref name="Rounding"/>.</summary>
internal sealed record Reference(double Value, double Rounding, bool IsOptimal, string Source);

/// <summary>Published values that a report checks the runs against. No run ever sees them.</summary>
internal sealed class ReferenceTable
{
    private readonly Dictionary<(string Network, string Options), Reference> _byPath = [];
    private readonly Dictionary<(string Network, string Options), Reference?> _byName = [];

    public static ReferenceTable Read(string path)
    {
        using var text = File.Exists(path) ? new StreamReader(path) : throw new InputException(path, null, "no such file");
        using var csv = new CsvReader(text, new CsvConfiguration(CultureInfo.InvariantCulture)
        {
            MissingFieldFound = null,
            BadDataFound = null,
            TrimOptions = TrimOptions.Trim,
            PrepareHeaderForMatch = column => column.Header.ToLowerInvariant(),
        });
        var table = new ReferenceTable();
        var folder = Path.GetDirectoryName(path)!;
        if (!csv.Read() || !csv.ReadHeader() || !HasColumn("value") || !(HasColumn("file") || HasColumn("instance")))
        {
            throw new InputException(path, 1, "the header must name the columns value, and file or instance");
        }

        while (csv.Read())
        {
            try
            {
                var network = Cell(HasColumn("file") ? "file" : "instance");
                var options = SolveSettings.Canonical(SolveSettings.Parse(Cell("options")));
                var reference = Parse(Cell("value"), Cell("status"), Cell("source"));
                if (!table._byPath.TryAdd((Path.GetFullPath(network, folder), options), reference))
                {
                    throw new InputException($"{network} is listed twice");
                }

                // A name that two rows share matches neither.
                var name = (Path.GetFileName(network), options);
                table._byName[name] = table._byName.ContainsKey(name) ? null : reference;
            }
            catch (Exception error) when (error is InputException or ArgumentException)
            {
                throw new InputException(path, csv.Parser.RawRow, error.Message);
            }
        }

        return table;

        bool HasColumn(string name) => csv.HeaderRecord!.Contains(name, StringComparer.OrdinalIgnoreCase);
        string Cell(string name) => CsvOutput.Unescape(csv.GetField(name) ?? "");
    }

    /// <summary>The row with the run's options and its path, or else its file's name, or else its name in the report.</summary>
    public Reference? Find(PlannedRun run) =>
        _byPath.GetValueOrDefault((run.Spec.File ?? "", run.ProblemOptions))
        ?? _byName.GetValueOrDefault((Path.GetFileName(run.Spec.File) ?? "", run.ProblemOptions))
        ?? _byName.GetValueOrDefault((run.Spec.Instance, run.ProblemOptions));

    private static Reference Parse(string value, string status, string source)
    {
        if (!decimal.TryParse(value, NumberStyles.Float, CultureInfo.InvariantCulture, out var number))
        {
            throw new InputException($"the value '{value}' is not a number");
        }

        return status is "optimal" or "best-known" or ""
            ? new Reference((double)number, number.Scale == 0 ? 0 : 0.5 * Math.Pow(10, -number.Scale), status == "optimal", source)
            : throw new InputException($"the status '{status}' is neither optimal nor best-known");
    }
}
