namespace Qmax.Solvers.Bounds.Assigning;

/// <summary>
/// Flows and prices that bound an assignment, as a certificate holds them. For any f_j from 0 to c_ab on each link, a
/// link between the labels j and k loses at least f_j − f_k. So with any prices p, a partition loses at least
/// Σ_v min_j (the f_j that leaves v + p_j load_v) − Σ_j max(p_j least_j, p_j most_j).
/// </summary>
internal sealed class FlowWitness
{
    /// <summary>Single precision has no finer flows.</summary>
    public const int MostParts = 1 << 24;

    private const int PriceBits = 52;

    /// <param name="problem">The links and the capacities.</param>
    /// <param name="assignment">What is bounded.</param>
    /// <param name="parts">A power of two. A flow is so many parts of its link's weight at most.</param>
    /// <param name="flows">For each link and label, in parts.</param>
    /// <param name="prices">For each capacity and label, in raw units for one unit of load.</param>
    public FlowWitness(
        AssignmentProblem problem, Assignment assignment, int parts, ReadOnlyMemory<int> flows, double[] prices)
    {
        var highest = prices.Select(Math.Abs).DefaultIfEmpty().Max();
        Parts = parts;
        Flows = flows;
        Unit = highest > 0 ? Math.ScaleB(1, Math.ILogB(highest) - PriceBits) : 1;
        Prices = Array.ConvertAll(prices, price => (long)(price / Unit));
        Bound = BoundOn(problem, assignment);
    }

    public int Parts { get; }

    public ReadOnlyMemory<int> Flows { get; }

    /// <summary>Each price is a whole multiple of this.</summary>
    public double Unit { get; }

    public long[] Prices { get; }

    /// <summary>Raw, with a margin for rounding error.</summary>
    public double Bound { get; }

    /// <summary>With all nodes assigned, each link carries its weight for the label of its first node.</summary>
    public static FlowWitness OfPartition(AssignmentProblem problem, Assignment assignment)
    {
        var count = assignment.LabelCount;
        var flows = new int[problem.Links.Length * count];
        foreach (var (at, link) in problem.Links.Index())
        {
            flows[(at * count) + assignment.Labels![link.Source]] = 1;
        }

        return new FlowWitness(problem, assignment, parts: 1, flows, new double[problem.Capacities.Length * count]);
    }

    private double BoundOn(AssignmentProblem problem, Assignment assignment)
    {
        var count = assignment.LabelCount;
        var costs = new double[problem.NodeCount * count];
        var flows = Flows.Span;
        for (var at = 0; at < problem.Links.Length; at++)
        {
            var (a, b, weight) = problem.Links[at];
            var part = weight / Parts;
            for (var label = 0; label < count; label++)
            {
                var flow = part * flows[(at * count) + label];
                costs[(a * count) + label] += flow;
                costs[(b * count) + label] -= flow;
            }
        }

        var lost = default(CompensatedSum);
        var magnitude = Math.Abs(problem.Nodes.Weights.Constant) + problem.Attraction;
        for (var at = 0; at < Prices.Length; at++)
        {
            var (capacity, label, price) = (problem.Capacities[at / count], at % count, Prices[at] * Unit);
            var (least, most) = assignment.LimitsOf(capacity, label);
            var refund = Math.Max(price * least, price * most);
            lost.Add(-refund);
            magnitude += Math.Abs(refund) + (Math.Abs(price) * capacity.Loads!.Sum());
            for (var node = 0; node < problem.NodeCount; node++)
            {
                costs[(node * count) + label] += price * capacity.Loads![node];
            }
        }

        for (var node = 0; node < problem.NodeCount; node++)
        {
            var least = double.PositiveInfinity;
            for (int allowed = assignment.Allowed[node]; allowed != 0; allowed &= allowed - 1)
            {
                least = double.MinNative(least, costs[(node * count) + int.TrailingZeroCount(allowed)]);
            }

            // A plain sum may err in the last place once for each of its terms.
            lost.Add(least);
            magnitude += problem.Degrees[node] * (1 + (problem.Nodes.Weights.Links.ColumnsOf(node).Length / 32.0));
        }

        return problem.Uncut - lost.Total + problem.Nodes.Noise + (RoundingError.Relative * magnitude);
    }
}
