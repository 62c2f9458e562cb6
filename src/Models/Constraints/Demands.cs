namespace Qmax.Models.Constraints;

/// <summary>The rules in the terms that heuristics, formulations and bounds understand.</summary>
/// <remarks>
/// Each of those takes all the terms at once, by deconstruction. So a rule that needs a new term does not compile until
/// each has learnt to honour it, or to refuse it.
/// </remarks>
/// <param name="Together">Pairs that share a community.</param>
/// <param name="Apart">Pairs that do not.</param>
/// <param name="Anchors">Nodes of which no two share a community, without a list of their pairs.</param>
/// <param name="MinCommunities">The least number of communities.</param>
/// <param name="MaxCommunities">The greatest number of communities.</param>
/// <param name="Size">The limits on the nodes in a community, with those on a weight that all nodes have alike.</param>
/// <param name="Weight">The limits on any other weight, in <see cref="WholeWeights"/>.</param>
/// <param name="Adjacency">If each community must be connected, the nodes that touch. A must-link is no path.</param>
internal sealed record Demands(
    (int A, int B)[] Together,
    (int A, int B)[] Apart,
    int[] Anchors,
    int? MinCommunities,
    int? MaxCommunities,
    Capacity Size,
    Capacity? Weight,
    SparseMatrix? Adjacency)
{
    public static Demands None { get; } = new([], [], [], null, null, Capacity.AnySize, null, null);

    public Capacity[] Capacities => Weight is null ? [Size] : [Size, Weight];

    /// <param name="rules">Those of a <see cref="Problem"/>.</param>
    public static Demands Of(PartitionConstraints rules) =>
        rules.InForce.Aggregate(None, (demands, rule) => rule.AddTo(demands, rules));
}
