namespace Qmax.Solvers.Backends;

/// <summary>
/// A <see cref="LinearModel"/> in whole numbers, for CP-SAT. The objective is multiplied by <see cref="Scale"/>, each cost is counted
/// in units of that objective, and a total that is not whole gives way to its terms. The binaries keep their feasible set.
/// </summary>
internal sealed class IntegerModel
{
    /// <summary>The range of the objective at the finest scale: sums stay exact in double precision.</summary>
    private const double FinestRange = 1L << 48;

    private readonly LinearModel _model;
    private readonly bool[] _replaced;

    private IntegerModel(LinearModel model, double scale, double[]? hint, CancellationToken token)
    {
        (_model, Scale) = (model, scale);
        _replaced = [.. model.Variables.Select(variable => variable.Kind == VariableKind.Total && !IsWhole(model.TermsOf(model.Rows[variable.Definition])))];
        var count = model.Variables.Count;
        (Lower, Upper, Objective, Hint) = (new long[count], new long[count], new long[count], hint is null ? null : new long[count]);
        for (var at = 0; at < count; at++)
        {
            var variable = model.Variables[at];
            var isCost = variable.Kind == VariableKind.Cost;
            var unit = isCost ? -variable.Objective * scale : _replaced[at] ? 0 : 1;
            (Lower[at], Upper[at]) = (Round(variable.Lower * unit, 1), Round(variable.Upper * unit, 1));
            Objective[at] = isCost ? -1 : Round(variable.Objective * scale, variable.Magnitude);
            Hint?[at] = isCost ? Lower[at] : (long)Math.Round(hint![at] * unit);
        }

        foreach (var row in model.Rows)
        {
            token.ThrowIfCancellationRequested();
            Add(row);
        }
    }

    public double Scale { get; }

    /// <summary>For any choice of binaries, the best scaled objective and the best whole one differ by at most this.</summary>
    public double Error { get; private set; }

    public long[] Lower { get; }

    public long[] Upper { get; }

    public long[] Objective { get; }

    public long[]? Hint { get; }

    public List<(int[] Variables, long[] Coefficients, Sense Sense, long Limit)> Rows { get; } = [];

    /// <summary>Takes the objective's step as the unit if that rounds next to nothing, and else the finest unit that is safe.</summary>
    public static IntegerModel Of(LinearModel model, double[]? hint, CancellationToken token)
    {
        var finest = model.Range is > 0 and var range ? FinestRange / range : 1;

        // A cost carries half of a pair's null weight.
        var coarse = (model.HasCosts ? 2 : 1) / model.Step;
        return coarse <= finest && new IntegerModel(model, coarse, hint, token) is { Error: < 0.01 } exact ? exact : new IntegerModel(model, finest, hint, token);
    }

    private static bool IsWhole(ReadOnlySpan<Term> terms) => Array.TrueForAll(terms.ToArray(), term => double.IsInteger(term.Coefficient));

    private long Round(double value, double weight)
    {
        var whole = Math.Round(value);
        Error += Math.Abs(value - whole) * weight;
        return (long)whole;
    }

    private void Add(Row row)
    {
        var terms = _model.TermsOf(row);
        var last = terms.IsEmpty ? -1 : terms[^1].Variable;
        if (last >= 0 && _model.Variables[last].Kind == VariableKind.Cost)
        {
            AddCostRow(terms[..^1], last, row.Limit);
        }
        else if (last < 0 || !_replaced[last])
        {
            var whole = terms.ToArray();
            Rows.Add((Array.ConvertAll(whole, term => term.Variable), Array.ConvertAll(whole, term => (long)term.Coefficient), row.Sense, (long)row.Limit));
        }
    }

    /// <summary>Rounding such a row moves only the least value of its cost, and so the objective by as much.</summary>
    private void AddCostRow(ReadOnlySpan<Term> others, int cost, double limit)
    {
        var unit = -_model.Variables[cost].Objective * Scale;
        var merged = new Dictionary<int, double>();
        foreach (var (variable, coefficient) in others)
        {
            foreach (var part in _replaced[variable] ? _model.TermsOf(_model.Rows[_model.Variables[variable].Definition])[..^1] : [new Term(variable, 1)])
            {
                merged[part.Variable] = merged.GetValueOrDefault(part.Variable) + (coefficient * part.Coefficient);
            }
        }

        var before = Error;
        long[] coefficients = [.. merged.Select(term => Round(term.Value * unit, _model.Variables[term.Key].Magnitude)), 1];
        var wholeLimit = Round(limit * unit, 1);
        Rows.Add(([.. merged.Keys, cost], coefficients, Sense.AtLeast, wholeLimit));

        // The cost needs room for what rounding adds to it.
        Upper[cost] += (long)Math.Ceiling(Error - before);
        Hint?[cost] = Math.Max(Hint[cost], wholeLimit - merged.Keys.Select((variable, at) => coefficients[at] * Hint[variable]).Sum());
    }
}
