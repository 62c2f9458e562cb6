namespace Qmax.Models.Objectives;

/// <summary>
/// Clique partitioning: the sum of the weights between distinct nodes of one community, without a divisor. A pair that
/// is not listed weighs <see cref="Objective.Missing"/>, which is a null model that the listed pairs get back.
/// </summary>
internal sealed class PairsObjective(double missing) : Objective("pairs", 1)
{
    /// <summary>The share of the positive weights that a proof's tolerance may grow to.</summary>
    private const double MostLostShare = 1e-7;

    internal override double Missing { get; } = missing <= 0 && double.IsFinite(missing)
        ? missing + 0.0
        : throw new InputException(FormattableString.Invariant(
            $"the weight of a missing pair must be a finite number of at most 0, not {missing}"));

    internal override bool IsShareOfTotal => false;

    private protected override bool HasResolution => false;

    /// <summary>Without a null model, and with a constant that is added to every value.</summary>
    public static PairWeights Plain(Graph graph, double constant)
    {
        if (graph.NodeCount == 0)
        {
            throw new InputException("the graph has no nodes");
        }

        var weights = new NullTerms(graph.NodeCount).Under(graph.Links(), constant, scale: 1, onlyRepels: true);
        return weights with { Step = ObjectiveStep.Of(graph.Adjacency.StoredValues) };
    }

    internal override PairWeights Weigh(Graph graph)
    {
        if (Missing == 0)
        {
            return Plain(graph, constant: 0);
        }

        var plain = Plain(graph.WithListedZeros(), constant: 0);
        var listed = plain.Links;
        var links = new SparseMatrix(listed.Offsets, listed.Columns, Array.ConvertAll(listed.Values, w => w - Missing));
        var terms = new NullTerms(graph.NodeCount).Add(field: _ => -Missing, mass: _ => 1);
        var step = plain.Step > 0 || listed.Magnitude == 0 ? ObjectiveStep.Of([plain.Step, Missing]) : 0;
        RefuseDrowning(listed, links.Magnitude, step);
        return terms.Under(links, constant: 0, scale: 1, onlyRepels: true) with { Step = step };
    }

    /// <summary>Beside a null model, a huge weight widens a proof's tolerance until any partition is optimal.</summary>
    private void RefuseDrowning(SparseMatrix listed, double magnitude, double step)
    {
        var (greatest, total, lowest) = (0.0, 0.0, Missing);
        for (var node = 0; node < listed.Size; node++)
        {
            var attraction = 0.0;
            foreach (var weight in listed.ValuesOf(node))
            {
                (attraction, lowest) = (attraction + Math.Max(weight, 0), Math.Min(lowest, weight));
            }

            (greatest, total) = (Math.Max(greatest, attraction), total + attraction);
        }

        // A node gains by leaving a community in which one pair costs more than all its links attract.
        var enough = -Math.Pow(10, Math.Floor(Math.Log10(greatest)) + 1);
        if (total > 0 && lowest < enough && Optimality.Resolvable * magnitude > Math.Max(step, MostLostShare * total))
        {
            throw new InputException(FormattableString.Invariant(
                $"with --missing, a weight of {lowest} drowns the others; {enough} is enough to keep a pair apart"));
        }
    }
}
