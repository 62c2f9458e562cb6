namespace Qmax.Tests.Support;

/// <summary>Small problems whose seed picks the graph, the resolution and the rules, which may contradict.</summary>
internal static class RandomProblems
{
    private static readonly double[] Resolutions = [1, 1, 0.5, 2, 0.3, 1.0 / 3, 0];
    private static readonly double[] Missing = [0, 0, -1, -0.25];
    private static readonly string[] LayerObjectives = ["newman", "signed", "signed-asym"];

    /// <summary>The seed also picks the objective.</summary>
    public static Problem Free(int seed, int maxNodes = 7) => Any(seed, ObjectiveOf(seed), false, maxNodes);

    /// <summary>The seed also picks the objective.</summary>
    public static Problem Constrained(int seed, int maxNodes = 7) => Any(seed, ObjectiveOf(seed), true, maxNodes);

    public static Problem Any(int seed, string objective, bool constrained = false, int maxNodes = 8)
    {
        var random = new Random(seed);
        var graph = GraphFor(objective, seed, maxNodes);
        var constraints = constrained ? Rules(graph.NodeCount, random) : null;
        var resolution = HasResolution(objective) ? Resolutions[random.Next(Resolutions.Length)] : 1;
        var missing = objective == "pairs" ? Missing[random.Next(Missing.Length)] : 0;
        return new Problem(graph, Objective.FromName(objective, resolution, missing), constraints);
    }

    /// <summary>Up to eight nodes in two or three layers. The seed also picks the objective.</summary>
    public static Problem Layered(int seed, bool constrained)
    {
        var random = new Random(seed);
        var objective = LayerObjectives[seed % LayerObjectives.Length];
        var graph = RandomGraphs.Layered(seed, TakesNegative(objective));
        var constraints = constrained ? Rules(graph.NodeCount, random) : null;
        return new Problem(graph, Objective.FromName(objective, Resolutions[random.Next(Resolutions.Length)]), constraints);
    }

    public static bool HasResolution(string objective) => objective is not ("pairs" or "cluster-editing" or "frustration" or "cut");

    public static bool TakesNegative(string objective) =>
        objective is not ("newman" or "bernoulli" or "barber" or "cluster-editing");

    /// <summary>Takes from a graph what the objective refuses. One edge always stays.</summary>
    public static Graph Suit(Graph graph, string objective)
    {
        var nodes = graph.NodeCount;
        if (objective == "barber")
        {
            int[] modes = [.. Enumerable.Range(0, nodes).Select(node => node == nodes - 1 ? 1 : node % 2)];
            var between = graph.Edges.Where(edge => modes[edge.Source] != modes[edge.Target]);
            return Graph.FromEdges(nodes, between.ToArray(), graph.IsDirected).WithModes(modes);
        }

        if (objective is not ("bernoulli" or "cluster-editing"))
        {
            return graph;
        }

        var directed = graph.IsDirected && objective == "bernoulli";
        var simple = graph.Edges
            .Where(edge => edge.Source < edge.Target || (directed && edge.Source > edge.Target))
            .Select(edge => edge with { Weight = 1 });
        return Graph.FromEdges(nodes, simple.ToArray(), directed);
    }

    private static string ObjectiveOf(int seed) => Objective.Names[seed % Objective.Names.Count];

    private static Graph GraphFor(string objective, int seed, int maxNodes) =>
        Suit(RandomGraphs.Any(seed, 4, maxNodes, TakesNegative(objective)), objective);

    private static PartitionConstraints Rules(int nodes, Random random)
    {
        return new PartitionConstraints
        {
            MustLink = Pairs(most: 2),
            CannotLink = Pairs(most: 4),
            MaxCommunities = Sometimes(1, 3),
            MinSize = Sometimes(2, 3),
            MaxSize = Sometimes(2, 4),
            MinCommunities = random.Next(4) == 0 ? random.Next(2, 5) : null,
            FixedGroups = random.Next(4) == 0 ? Groups() : [],
        };

        int[][] Groups() =>
        [
            .. Enumerable.Range(0, nodes).Where(_ => random.Next(5) < 2)
                .GroupBy(_ => random.Next(3))
                .Select(group => group.ToArray()),
        ];

        (int, int)[] Pairs(int most) =>
        [
            .. Enumerable.Range(0, random.Next(most + 1))
                .Select(_ => (A: random.Next(nodes), B: random.Next(nodes)))
                .Where(pair => pair.A != pair.B),
        ];

        int? Sometimes(int least, int most) => random.Next(5) < 2 ? random.Next(least, most + 1) : null;
    }
}
