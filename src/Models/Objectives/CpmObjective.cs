namespace Qmax.Models.Objectives;

/// <summary>The constant Potts model: E_ij = 1 for i ≠ j, and E_ii = 0.</summary>
internal sealed class CpmObjective(double resolution) : Objective("cpm", resolution)
{
    public override Objective WithResolution(double resolution) => new CpmObjective(resolution);

    internal override PairWeights Weigh(Graph graph)
    {
        var cost = Resolution * (2 / Multiplicity(graph));
        var weights = new NullTerms(graph.NodeCount).Add(_ => cost, _ => 1).Under(graph.Links(), graph.LoopWeight(), ScaleByMagnitude(graph), onlyRepels: true);
        return weights with { Step = Quantum.Of(graph.Adjacency.Values) is > 0 and var quantum ? Quantum.Of([quantum, cost]) : 0 };
    }
}
