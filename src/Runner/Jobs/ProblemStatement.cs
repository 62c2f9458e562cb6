using Qmax.Models.Measures;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>
/// Says which problem a result is for, in text, JSON and pages alike. It lists every declared option in force.
/// </summary>
/// <param name="request">What was asked.</param>
/// <param name="problem">What was read; null if reading did not end.</param>
internal sealed class ProblemStatement(ProblemRequest request, Problem? problem)
{
    private readonly List<OptionValue> _parameters = request.Objective.Parameters();
    private readonly List<OptionValue> _rules = ConstraintRequest.Options.InForce(request.Constraints);
    private readonly PartitionConstraints _constraints = problem?.Constraints ?? request.Constraints.Rules;

    /// <summary>The interval of a sweep, which takes the place of the resolution.</summary>
    public (double From, double To)? Resolutions { get; init; }

    /// <summary>Null if it was still to be chosen when the time ran out.</summary>
    public double? Resolution =>
        problem?.Objective.Resolution ?? (request.Objective.IsAuto ? null : request.Objective.Resolution);

    private string? Name => problem?.Objective.Name ?? request.Objective.Name;

    /// <summary>The objective, and then its parameters, the constraints and the read options, if any.</summary>
    public List<(string Label, string Text)> Lines()
    {
        var resolution = Resolutions is var (from, to)
            ? $"{Quantities.Spell(from)} to {Quantities.Spell(to)}"
            : Quantities.Spell(Resolution ?? (object)Quantities.Auto);
        resolution += request.Objective.IsAuto && problem is not null ? " (chosen from the data)" : "";
        List<(string, string)> lines = [("objective", $"{Name ?? "the default"}, resolution {resolution}")];
        if (_parameters.Count > 0)
        {
            lines.Add(("given", string.Join(", ", _parameters)));
        }

        List<object> rules = [.. _constraints.Counts, .. _rules];
        if (problem?.Constraints is { LimitsWeights: true, NodeWeights: null })
        {
            rules.Add("each node weighs 1");
        }

        if (rules.Count > 0)
        {
            lines.Add(("constraints", string.Join(", ", rules)));
        }

        if (request.Graph.InWords() is { } reading)
        {
            lines.Add(("read with", reading));
        }

        return lines;
    }

    public override string ToString() => string.Join(" · ", Lines().Select(line => $"{line.Label} {line.Text}"));

    /// <summary>A field for each option, such as maxSize.</summary>
    public static ResultDocument Fields(List<OptionValue> values, ResultDocument? document = null) =>
        values.Aggregate(document ?? new(), (fields, value) => fields.Field(value.Option.Name, value.Value));

    public void AddTo(ResultDocument document) => document.Field("problem", Fields()).Lines.AddRange(Lines());

    /// <summary>Where the resolution was chosen, what the result's partition saves over one community.</summary>
    public double? SavedBits(Partition? partition) => request.Objective.IsAuto && partition is not null
        ? new DescriptionLength(problem!.Graph).SavedBits(partition)
        : null;

    public void AddSaving(ResultDocument document, Partition? partition)
    {
        if (request.Objective.IsAuto)
        {
            var bits = SavedBits(partition);
            var verdict = bits <= 0 ? "this partition shows no community structure" : "over one community";
            document.Fact("saved bits", Cell.Of(bits, "0.0"), bits is null ? null : verdict);
        }
    }

    /// <summary>What JSON has under "problem". <see cref="ResultProblem"/> reads it back.</summary>
    public ResultDocument Fields()
    {
        var fields = new ResultDocument().Field("objective", Name);
        fields = Resolutions is var (from, to)
            ? fields.Field("min resolution", from).Field("max resolution", to)
            : fields.Field("resolution", Resolution);
        var isFree = problem is null ? request.Constraints.IsEmpty : _constraints.IsEmpty;
        return Fields(_parameters, fields)
            .Field("read options", Fields(request.Graph.InForce))
            .Field("constraints", isFree && request.Constraints.NodeWeight is null ? null : Fields(_rules, Counts()));
    }

    private ResultDocument Counts()
    {
        var counts = new ResultDocument();
        foreach (var (key, _, count) in _constraints.Counts)
        {
            counts.Field(key, count);
        }

        return counts;
    }
}
