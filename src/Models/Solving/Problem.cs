namespace Qmax.Models.Solving;

/// <summary>A graph, the objective to maximise on it, and the rules that a partition must obey.</summary>
public sealed class Problem
{
    /// <summary>
    /// States a problem. The default is Newman's modularity, Barber's on two modes, or pairs on probabilities.
    /// </summary>
    /// <exception cref="InputException">
    /// The objective is undefined on the graph, or a constraint does not fit it.
    /// </exception>
    public Problem(Graph graph, Objective? objective = null, PartitionConstraints? constraints = null)
    {
        ArgumentNullException.ThrowIfNull(graph);
        Graph = graph;
        Objective = objective ?? Objective.DefaultFor(graph);
        constraints?.Validate(graph);
        Constraints = constraints?.On(graph) ?? PartitionConstraints.None;
        if (graph.Layers is not null && !Objective.TakesLayers)
        {
            throw new InputException(
                $"the objective {Objective.Name} is undefined on layers: use newman, signed or signed-asym");
        }

        if (graph.HoldsLogOdds && Objective is not PairsObjective)
        {
            throw new InputException($"--probabilities gives the objective pairs, not {Objective.Name}");
        }

        Weights = Objective.Weigh(graph);
        if (!double.IsNormal(Weights.Scale) || !double.IsFinite(Weights.Constant) || !double.IsFinite(Weights.Unit()))
        {
            throw new InputException("the weights are too large or too small to add up in double precision: rescale them");
        }
    }

    /// <summary>A problem that is known only by its weights. Graph and objective are stand-ins.</summary>
    internal Problem(PairWeights weights, PartitionConstraints constraints)
    {
        Graph = new Graph(weights.Links, directed: false, names: null);
        Objective = Objective.Pairs();
        Constraints = constraints.LimitsWeights ? constraints with { NodeCount = weights.NodeCount } : constraints;
        Weights = weights;
    }

    /// <summary>The network.</summary>
    public Graph Graph { get; }

    /// <summary>What is maximised.</summary>
    public Objective Objective { get; }

    /// <summary>What a partition must obey.</summary>
    public PartitionConstraints Constraints { get; private set; }

    internal PairWeights Weights { get; }

    /// <summary>Whether one community wins a tie, as with the graph's components at the resolution 0.</summary>
    internal bool PrefersOneCommunity { get; init; }

    /// <summary>Probabilities never repel, so their best partition would only be the graph's components.</summary>
    /// <exception cref="InputException">
    /// The weights seem to be probabilities, and nothing keeps nodes apart.
    /// </exception>
    internal void RefuseProbabilities()
    {
        var weights = Graph.Adjacency.StoredValues;
        var parting = Constraints with { MustLink = [], MinSize = null, MaxCommunities = null };
        if (Objective is PairsObjective { Missing: 0 } && !Graph.HoldsLogOdds && parting.IsEmpty
            && Array.TrueForAll(weights, weight => weight is >= 0 and <= 1)
            && Array.Exists(weights, weight => weight is > 0 and < 1))
        {
            throw new InputException("the weights all lie between 0 and 1, so under pairs nothing repels and all "
                + "linked nodes would join; if they are probabilities of a match, give --probabilities");
        }
    }

    internal Problem WithoutRules() => WithRules(PartitionConstraints.None);

    /// <param name="rules">Made from this problem's own, so that they know the graph.</param>
    internal Problem WithRules(PartitionConstraints rules)
    {
        var other = (Problem)MemberwiseClone();
        other.Constraints = rules;
        return other;
    }

    /// <summary>The objective's value for a partition, whether or not it obeys the constraints.</summary>
    public double Score(Partition partition)
    {
        partition.RequireFit(Graph);
        return Weights.Value(partition.Membership);
    }
}
