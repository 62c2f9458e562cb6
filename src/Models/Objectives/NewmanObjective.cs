namespace Qmax.Models.Objectives;

/// <summary>E_ij = k_i^out k_j^in / W, diagonal included (Newman and Girvan 2004; Leicht and Newman 2008).</summary>
internal sealed class NewmanObjective(double resolution) : Objective("newman", resolution)
{
    public override Objective WithResolution(double resolution) => new NewmanObjective(resolution);

    internal override PairWeights Weigh(Graph graph)
    {
        if (Array.Exists(graph.Adjacency.Values, weight => weight < 0))
        {
            throw new InputException("newman modularity is undefined for negative weights: use the objective signed or blue");
        }

        var (outgoing, incoming) = graph.Strengths();
        var total = outgoing.Sum();
        if (total <= 0)
        {
            throw new InputException("modularity is undefined: the graph has no edge of positive weight");
        }

        var rank = graph.IsDirected ? 2 : 1;
        var (mass, field) = (new double[graph.NodeCount * rank], new double[graph.NodeCount * rank]);
        var diagonal = 0.0;
        for (var node = 0; node < graph.NodeCount; node++)
        {
            (mass[node * rank], field[node * rank]) = (outgoing[node], Resolution * (incoming[node] / total));
            diagonal += mass[node * rank] * field[node * rank];
            if (graph.IsDirected)
            {
                (mass[(node * 2) + 1], field[(node * 2) + 1]) = (incoming[node], Resolution * (outgoing[node] / total));
            }
        }

        // An undirected pair stands for two ordered ones. With weights in units of g and γ = p/q, c_ij is a multiple of g²/(qW).
        var ordered = graph.IsDirected ? 1 : 2;
        var quantum = Quantum.Of(graph.Adjacency.Values);
        return new PairWeights
        {
            Links = graph.Links(),
            Rank = rank,
            Mass = mass,
            Field = field,
            Constant = graph.LoopWeight() - (diagonal / ordered),
            Scale = ordered / total,
            NullOnlyRepels = true,
            Step = quantum * (quantum / total) * Quantum.Of([1, Resolution]),
        };
    }
}
