namespace Qmax.Tests.Heuristics.Multilevel;

/// <summary>Pair weights of any rank, with links and null models of either sign.</summary>
internal static class RandomWeights
{
    public static PairWeights Any(int seed, int minNodes = 2, int maxNodes = 40)
    {
        var random = new Random(seed);
        var links = RandomGraphs.Any(seed, minNodes, maxNodes, negative: seed % 3 == 0).Links();
        var (rank, repels) = (random.Next(5), random.Next(2) == 0);
        var signs = Enumerable.Range(0, rank).Select(_ => repels || random.Next(2) == 0 ? 1 : -1).ToArray();
        var mass = Enumerable.Range(0, links.Size * rank).Select(_ => random.NextDouble()).ToArray();
        return new PairWeights
        {
            Links = links,
            Rank = rank,
            Mass = mass,
            Field = [.. mass.Select((value, at) => value * signs[at % rank])],
            Constant = 0,
            Scale = 1,
            NullOnlyRepels = repels,
        };
    }

    public static int[] Labels(int seed, int nodes)
    {
        var random = new Random(seed);
        var count = random.Next(1, nodes + 1);
        return [.. Enumerable.Range(0, nodes).Select(_ => random.Next(count))];
    }
}
