using System.Diagnostics;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Backends;

internal enum VariableKind
{
    Binary,

    /// <summary>
    /// From 0 to 1, and whole in some optimum once the binaries are. A solver may treat it either way.
    /// </summary>
    Implied,

    /// <summary>A real sum of binaries, which one equation defines.</summary>
    Total,

    /// <summary>
    /// A real with a negative objective coefficient. It stands only in ≥ rows, with coefficient 1 and beside no other
    /// cost.
    /// </summary>
    Cost,

    /// <summary>A real from 0 to a whole limit, and whole in some optimum. Whoever adds it gives its value.</summary>
    Flow,
}

internal enum Sense
{
    AtMost,
    AtLeast,
    Equal,
}

/// <summary>
/// The parts of a readable name: up to three nodes and a module, -1 where absent. Only an export spells it out.
/// </summary>
internal readonly record struct Symbol(string Stem, int A = -1, int B = -1, int C = -1, int Module = -1);

internal readonly record struct LinearTerm(int Variable, double Coefficient);

/// <summary>
/// A column. For a total, <paramref name="Definition"/> is its equation, in which it is the last term.
/// </summary>
internal readonly record struct LinearVariable(
    Symbol Name, VariableKind Kind, double Lower, double Upper, double Objective, int Definition = -1)
{
    public double Magnitude => Math.Max(Math.Abs(Lower), Math.Abs(Upper));

    /// <summary>Whether this is a binary that is not fixed at 0.</summary>
    public bool IsFreeBinary => Kind == VariableKind.Binary && Upper == 1;
}

internal readonly record struct LinearRow(Symbol Name, Sense Sense, double Limit, int Start, int Length);

/// <summary>
/// A mixed-integer model to maximise, tied to no solver. A row without a total or a cost has whole coefficients.
/// </summary>
internal sealed class LinearModel
{
    private readonly List<LinearVariable> _variables = [];
    private readonly List<LinearRow> _rows = [];
    private readonly List<LinearTerm> _terms = [];

    public IReadOnlyList<LinearVariable> Variables => _variables;

    public IReadOnlyList<LinearRow> Rows => _rows;

    public int TermCount => _terms.Count;

    /// <summary>The constant in the objective.</summary>
    public double Offset { get; init; }

    /// <summary>
    /// The values of any two solutions, with each cost at its least, differ by a multiple of this; 0 if unknown.
    /// </summary>
    public double Step { get; init; }

    public bool HasCosts => _variables.Exists(variable => variable.Kind == VariableKind.Cost);

    /// <summary>The sum of the largest magnitudes that the objective's terms can take.</summary>
    public double Range => _variables.Sum(variable => Math.Abs(variable.Objective) * variable.Magnitude);

    public ReadOnlySpan<LinearTerm> TermsOf(LinearRow row) =>
        CollectionsMarshal.AsSpan(_terms).Slice(row.Start, row.Length);

    public int AddBinary(Symbol name, double objective, bool allowed = true) =>
        Add(new(name, VariableKind.Binary, 0, allowed ? 1 : 0, objective));

    public int AddImplied(Symbol name, double objective) => Add(new(name, VariableKind.Implied, 0, 1, objective));

    public int AddFlow(Symbol name, int most) => Add(new(name, VariableKind.Flow, 0, most, 0));

    public int AddCost(Symbol name, double lower, double upper, double price) =>
        Add(new(name, VariableKind.Cost, lower, upper, -price));

    public int AddTotal(Symbol name, Symbol equation, LinearTerm[] terms)
    {
        var lower = terms.Sum(term => Math.Min(term.Coefficient, 0));
        var upper = terms.Sum(term => Math.Max(term.Coefficient, 0));
        var total = Add(new(name, VariableKind.Total, lower, upper, 0, _rows.Count));
        AddRow(equation, [.. terms, new(total, -1)], Sense.Equal, 0);
        return total;
    }

    /// <summary>
    /// Adds a row in which no variable repeats. If it decides the value of a variable that is not binary, that one
    /// comes last.
    /// </summary>
    public void AddRow(Symbol name, ReadOnlySpan<LinearTerm> terms, Sense sense, double limit)
    {
        var start = _terms.Count;
        foreach (var term in terms)
        {
            if (term.Coefficient != 0)
            {
                _terms.Add(term);
            }
        }

        _rows.Add(new LinearRow(name, sense, limit, start, _terms.Count - start));
    }

    /// <summary>Given the binaries, sets every other variable to its best value, row by row.</summary>
    public void Complete(double[] values)
    {
        for (var at = 0; at < values.Length; at++)
        {
            var variable = _variables[at];
            if (variable.Kind != VariableKind.Binary)
            {
                values[at] = variable.Objective > 0 ? variable.Upper : variable.Lower;
            }
        }

        foreach (var row in _rows)
        {
            var terms = TermsOf(row);
            if (terms.IsEmpty || _variables[terms[^1].Variable].Kind == VariableKind.Binary)
            {
                continue;
            }

            var rest = row.Limit;
            foreach (var (variable, coefficient) in terms[..^1])
            {
                rest -= coefficient * values[variable];
            }

            var last = terms[^1];
            var tight = rest / last.Coefficient;
            values[last.Variable] = (row.Sense, last.Coefficient > 0) switch
            {
                (Sense.Equal, _) => tight,
                (Sense.AtLeast, true) or (Sense.AtMost, false) => Math.Max(values[last.Variable], tight),
                (Sense.AtMost, true) or (Sense.AtLeast, false) => Math.Min(values[last.Variable], tight),
                _ => throw new UnreachableException(),
            };
        }
    }

    private int Add(LinearVariable variable)
    {
        _variables.Add(variable);
        return _variables.Count - 1;
    }
}
