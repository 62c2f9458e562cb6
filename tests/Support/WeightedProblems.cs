namespace Qmax.Tests.Support;

/// <summary>Small problems with node weights or connected communities, and their optimum from the rules' definitions.</summary>
internal static class WeightedProblems
{
    /// <summary>The seed picks the objective and the rules, of which the older ones join in half of the problems.</summary>
    public static Problem Any(int seed, int maxNodes = 8)
    {
        var random = new Random(~seed);
        var mixes = random.Next(2) == 0;
        var plain = seed % 7 == 0 ? RandomProblems.Layered(seed, mixes)
            : mixes ? RandomProblems.Constrained(seed, maxNodes)
            : RandomProblems.Free(seed, maxNodes);
        var nodes = plain.Graph.NodeCount;

        // Tenths do not add up in double precision, and limits that are sums of them are met exactly.
        decimal[] weights = [.. Enumerable.Range(0, nodes).Select(node => random.Next(node == 0 ? 1 : 0, 7) / 10m)];
        var isWeighted = random.Next(6) > 0;
        var total = isWeighted ? weights.Sum() : nodes;
        var rules = plain.Constraints with
        {
            NodeWeights = isWeighted ? [.. weights.Select(weight => (double)weight)] : null,
            MinWeight = random.Next(3) == 0 ? Share(0.05, 0.45) : null,
            MaxWeight = random.Next(3) == 0 ? Share(0.3, 0.8) : null,
            MustLink = random.Next(4) == 0 ? [(0, nodes - 1)] : plain.Constraints.MustLink,
        };
        if (random.Next(3) == 0)
        {
            rules = rules with { MinCommunities = null, MaxCommunities = random.Next(2, 4), Balance = random.Next(6) / 10.0 };
        }

        rules = rules with { Connected = !rules.LimitsWeights || random.Next(2) == 0 };
        return new Problem(plain.Graph, plain.Objective, rules);

        double Share(double least, double most) =>
            (double)Math.Round(total * (decimal)double.Lerp(least, most, random.NextDouble()), 1);
    }

    /// <summary>Null if no partition obeys the rules.</summary>
    public static double? Optimum(Problem problem) => Enumeration.Partitions(problem.Graph.NodeCount)
        .Where(labels => Obeys(problem, labels)).Max(labels => (double?)problem.Weights.Value(labels));

    /// <summary>States the rules on weights and connectivity a third time, in decimal arithmetic.</summary>
    public static bool Obeys(Problem problem, int[] labels)
    {
        var (graph, rules) = (problem.Graph, problem.Constraints);
        var groups = Enumerable.Range(0, labels.Length).GroupBy(node => labels[node]).ToArray();
        var sums = Array.ConvertAll(groups, group => group.Sum(node => (decimal)(rules.NodeWeights?[node] ?? 1)));
        var total = sums.Sum();
        var older = rules with { MinWeight = null, MaxWeight = null, Balance = null, Connected = false };
        return !sums.Any(sum => sum < (decimal?)rules.MinWeight || sum > (decimal?)rules.MaxWeight)
            && (rules.Balance is not { } share || (sums.Length == rules.MaxCommunities
                && sums.All(sum => Math.Abs((sum * sums.Length) - total) <= (decimal)share * total)))
            && older.Allows(new Partition(labels))
            && (!rules.Connected || groups.All(IsConnected));

        bool IsConnected(IEnumerable<int> members)
        {
            List<int> reached = [members.First()];
            for (var at = 0; at < reached.Count; at++)
            {
                reached.AddRange([.. members.Where(other => !reached.Contains(other) && Touch(reached[at], other))]);
            }

            return reached.Count == members.Count();
        }

        bool Touch(int a, int b) => graph.Adjacency[a, b] > 0 || graph.Adjacency[b, a] > 0
            || (graph.Layers is { Coupling: > 0 } layers && layers.ActorOf(a) == layers.ActorOf(b)
                && (!layers.IsOrdinal || Math.Abs(layers.LayerOf(a) - layers.LayerOf(b)) == 1));
    }
}
