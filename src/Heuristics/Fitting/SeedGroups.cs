using Qmax.Heuristics.Leiden;

namespace Qmax.Heuristics.Fitting;

/// <summary>Groups to start a model from: the largest Leiden communities at the first resolution that has enough of them.</summary>
internal sealed class SeedGroups(Graph graph, Rng rng)
{
    private const double ResolutionGrowth = 1.6;
    private const int MostResolutions = 10;
    private const int Iterations = 3;

    private readonly List<Partition> _byResolution = [];

    /// <summary>A label below <paramref name="count"/> for each node, or -1.</summary>
    public int[] For(int count, CancellationToken token)
    {
        for (var level = 0; ; level++)
        {
            if (level == _byResolution.Count)
            {
                var labels = Labels.Singletons(graph.NodeCount);
                var weights = Objective.Newman(Math.Pow(ResolutionGrowth, level)).Weigh(graph);
                new LeidenSearch(weights, rng.Fork()).Improve(labels, Iterations, level == 0 ? CancellationToken.None : token);
                _byResolution.Add(new Partition(labels));
            }

            // Isolated nodes and tiny components would make up the number without dividing anything.
            var partition = _byResolution[level];
            var large = partition.Sizes.Count(size => size * 8L * count >= graph.NodeCount);
            if (large >= count || level + 1 == MostResolutions || (level + 1 == _byResolution.Count && token.IsCancellationRequested))
            {
                partition = token.IsCancellationRequested ? _byResolution[Math.Max(0, level - 1)] : partition;
                return Array.ConvertAll(partition.Membership.ToArray(), label => label < count ? label : -1);
            }
        }
    }
}
