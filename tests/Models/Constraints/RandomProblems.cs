namespace Qmax.Tests.Models.Constraints;

/// <summary>Small problems whose seed picks the graph, the objective and any mix of constraints, contradictory ones included.</summary>
internal static class RandomProblems
{
    public static Problem Free(int seed, int maxNodes = 7)
    {
        Objective[] objectives = [Objective.Newman(), Objective.Signed(), Objective.Newman(1.7), Objective.Blue(), Objective.Cpm(0.4), Objective.Pairs(), Objective.GaussianLocal()];
        var objective = objectives[seed % objectives.Length];
        return new Problem(RandomGraphs.Any(seed, 4, maxNodes, negative: objective.Name != "newman"), objective);
    }

    public static Problem Constrained(int seed, int maxNodes = 7)
    {
        var (free, random) = (Free(seed, maxNodes), new Rng(seed));
        var nodes = free.Graph.NodeCount;
        (int, int)[] Pairs(int most) => [.. Enumerable.Range(0, random.Next(2) * (1 + random.Next(most))).Select(_ => random.Permutation(nodes)).Select(order => (order[0], order[1]))];
        int? Limit(int least, int span) => random.Next(5) < 2 ? least + random.Next(span) : null;
        return new Problem(free.Graph, free.Objective, new PartitionConstraints
        {
            MustLink = Pairs(3),
            CannotLink = Pairs(5),
            MaxCommunities = Limit(1, 3),
            MinSize = Limit(2, 2),
            MaxSize = Limit(2, 3),
        });
    }
}
