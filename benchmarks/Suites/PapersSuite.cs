using MathNet.Numerics;
using Qmax.Benchmarks.Harness;
using Qmax.Heuristics;
using Qmax.Models.Generators;
using Qmax.Models.Measures;

namespace Qmax.Benchmarks.Suites;

/// <summary>The papers' figures that a campaign cannot give, since they are not figures of a solver's run.</summary>
internal static class PapersSuite
{
    public static void Run(Bench bench)
    {
        RewiringDistance(bench);
        DegreeScaling(bench);
        GrownNetworks(bench);
    }

    /// <summary>Chang et al., figure 6: medians of the distance of eq. 25 between a null model and the mean rewired graph.</summary>
    private static void RewiringDistance(Bench bench)
    {
        var table = new Table("Nodes", "Density", "Swaps an edge", "bernoulli", "blue", "newman, no diagonal", "newman");
        foreach (var (nodes, density, swaps) in new[] { (6, 0.5, 50), (10, 0.5, 25), (10, 0.5, 100), (16, 0.5, 50), (10, 0.25, 50), (16, 0.25, 50) })
        {
            var distances = bench.Repeat(20, seed => Distances(new Blockmodel { Nodes = nodes, Communities = 1, PIn = density }.Generate(seed).Graph, swaps));
            table.Row([$"{nodes}", $"{density}", $"{swaps}", .. Enumerable.Range(0, 4).Select(model => Table.Figure(Table.Median(distances.Select(all => all[model])), "0.000"))]);
        }
    }

    private static double[] Distances(Graph graph, int swaps)
    {
        const int Samples = 1000;
        var nodes = graph.NodeCount;
        var mean = new double[nodes, nodes];
        foreach (var edge in Enumerable.Range(0, Samples).SelectMany(seed => Rewiring.Rewire(graph, seed, swaps).Edges))
        {
            mean[edge.Source, edge.Target] += 1.0 / Samples;
        }

        var newman = Squares(Objective.Newman());
        var diagonal = graph.Strengths().Out.Sum(degree => Math.Pow(degree * degree / (2 * graph.EdgeCount), 2));
        return Array.ConvertAll([Squares(Objective.Bernoulli()), Squares(Objective.Blue()), newman, newman + diagonal], squares => Math.Sqrt(squares) / nodes);

        double Squares(Objective objective)
        {
            var weights = objective.Weigh(graph);
            return Enumerable.Range(0, nodes).Sum(j => Enumerable.Range(0, j).Sum(i => 2 * Math.Pow(weights.Null(i, j) - mean[i, j], 2)));
        }
    }

    /// <summary>Fronczak et al., eq. 55: a node's mean external degree is its internal one times Σ_s E_rs / 2E_rr.</summary>
    private static void DegreeScaling(Bench bench)
    {
        var table = new Table("Nodes", "Block", "Factor by eq. 55", "Sampled factor", "Sampled exponent");
        foreach (var unit in new[] { 50, 1000 })
        {
            var model = new DegreeCorrectedBlockmodel { Sizes = [unit, 2 * unit, 4 * unit], Mixing = 0.2 };
            var expected = model.Expect();
            var graphs = bench.Repeat(200, seed => model.Generate(seed).Graph);

            // Every block has the same law of κ, so its volume goes by its size.
            var volumes = model.Sizes.Select(size => (double)size).ToArray();
            foreach (var block in Enumerable.Range(0, expected.Blocks.Count).GroupBy(node => expected.Blocks[node]))
            {
                var (inside, outside) = (Degrees(within: true), Degrees(within: false));
                var factor = model.Mixing / (1 - model.Mixing) * volumes.Sum() * (volumes.Sum() - volumes[block.Key]) / volumes.Sum(volume => volume * (volumes.Sum() - volume));
                table.Row($"{7 * unit}", $"{block.Count()}", Table.Figure(factor, "0.000"), Table.Figure(outside.Sum() / inside.Sum(), "0.000"), Table.Figure(Fit.Power(inside, outside).B, "0.00"));

                double[] Degrees(bool within) =>
                    [.. block.Select(node => graphs.Average(graph => graph.Neighbors(node).ToArray().Count(other => expected.Blocks[other] == block.Key == within)))];
            }
        }
    }

    /// <summary>Mitrović and Tadić, section 3: the share of nodes that EM places correctly, given the number of groups.</summary>
    private static void GrownNetworks(Bench bench)
    {
        var table = new Table("Network", "Median accuracy", "Mean", "Least");
        (string, GraphModel, int?)[] settings =
        [
            ("growth, attachment 0.9", new GrowthModel(), null),
            ("growth, attachment 0.9, 200 restarts", new GrowthModel(), 200),
            ("growth, attachment 0.6", new GrowthModel { Attachment = 0.6 }, null),
            ("weighted-random", new WeightedRandomModel(), null),
        ];
        foreach (var (name, model, restarts) in settings)
        {
            var shares = bench.Repeat(10, seed =>
            {
                var (graph, truth) = model.Generate(seed);
                var options = new SolveOptions { Method = "em", Communities = truth.CommunityCount, Restarts = restarts, Threads = 1, TimeLimit = TimeSpan.MaxValue };
                return Agreement.Accuracy(Heuristic.Solve(new Problem(graph), options).Partition!, truth);
            });
            table.Row([name, .. new[] { Table.Median(shares), shares.Average(), shares.Min() }.Select(share => Table.Figure(share, "0.0%"))]);
        }
    }
}
