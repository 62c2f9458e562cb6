using System.Globalization;
using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>The CPLEX LP format. Not every reader takes a constant in the objective, so a variable fixed at 1 carries it.</summary>
internal static class LpWriter
{
    /// <summary>A line is broken after this many characters; some readers take only 255.</summary>
    private const int LineLength = 100;

    public static void Write(TextWriter writer, LinearModel model, ModelNames names, IEnumerable<string> comments, CancellationToken token)
    {
        string[] columns = [.. model.Variables.Select(variable => names.Of(variable.Name))];
        foreach (var comment in comments)
        {
            writer.WriteLine($"\\ {comment}");
        }

        writer.WriteLine("Maximize");
        WriteSum(writer, "Q", [.. model.Variables.Select((variable, at) => new Term(at, variable.Objective))], columns);
        writer.WriteLine($"{Signed(model.Offset)} one");
        writer.WriteLine("Subject To");
        writer.WriteLine(" constant: one = 1");
        foreach (var row in model.Rows)
        {
            token.ThrowIfCancellationRequested();
            WriteSum(writer, names.Of(row.Name), model.TermsOf(row), columns);
            writer.WriteLine($" {row.Sense switch { Sense.AtMost => "<=", Sense.AtLeast => ">=", _ => "=" }} {Number(row.Limit)}");
        }

        writer.WriteLine("Bounds");
        var sections = model.Variables.Index().ToLookup(entry => entry.Item is { Kind: VariableKind.Binary, Upper: 1 });
        foreach (var (at, variable) in sections[false])
        {
            writer.WriteLine($" {Number(variable.Lower)} <= {columns[at]} <= {Number(variable.Upper)}");
        }

        writer.WriteLine("Binaries");
        foreach (var (at, _) in sections[true])
        {
            writer.WriteLine($" {columns[at]}");
        }

        writer.WriteLine("End");
    }

    /// <summary>The shortest text that reads back as the same number, without a sign on zero.</summary>
    public static string Number(double value) => (value == 0 ? 0 : value).ToString("R", CultureInfo.InvariantCulture);

    private static string Signed(double value) => $" {(value < 0 ? '-' : '+')} {Number(Math.Abs(value))}";

    private static void WriteSum(TextWriter writer, string name, ReadOnlySpan<Term> terms, string[] columns)
    {
        writer.Write($" {name}:");
        var length = name.Length;
        foreach (var (variable, coefficient) in terms)
        {
            var text = $"{(coefficient == 1 ? " +" : coefficient == -1 ? " -" : Signed(coefficient))} {columns[variable]}";
            if ((length += text.Length) > LineLength)
            {
                writer.WriteLine();
                length = text.Length;
            }

            writer.Write(text);
        }
    }
}
