using Qmax.Benchmarks.Harness;
using Qmax.Heuristics;
using Qmax.Heuristics.Fitting;
using Qmax.Models.Formats;
using Qmax.Models.Measures;

namespace Qmax.Benchmarks.Suites;

/// <summary>How well BigCLAM and Leiden recover the circles that Facebook users drew around their friends (McAuley and Leskovec 2012).</summary>
internal static class CirclesSuite
{
    public static void Run(Bench bench)
    {
        var folder = Path.GetFullPath(Path.Combine(Bench.Root, "..", "shared", "networks", "labelled"));
        var files = Directory.Exists(folder) ? Directory.GetFiles(folder, "*.circles") : throw new InputException($"there are no .circles and .edges files in {folder}");
        var table = new Table("Network", "Nodes", "Circles", "Leiden F1", "BigCLAM F1", "K chosen", "BigCLAM F1, K = circles");
        foreach (var path in files.Order(StringComparer.Ordinal))
        {
            var graph = GraphFile.Read(Path.ChangeExtension(path, "edges")).Graph;
            var circles = CoverFile.Read(path, graph);
            var leiden = bench.Repeat(3, seed => Heuristic.Solve(new Problem(graph), new SolveOptions { Method = "leiden", Seed = seed }).Partition!.Communities());
            var (chosen, given) = (Fit(null), Fit(circles.Length));
            table.Row(
                Path.GetFileNameWithoutExtension(path),
                $"{graph.NodeCount}",
                $"{circles.Length}",
                MeanF1(leiden),
                MeanF1(chosen.Select(fit => fit.Cover)),
                string.Join(", ", chosen.Select(fit => fit.ModelCommunities)),
                MeanF1(given.Select(fit => fit.Cover)));

            FitResult[] Fit(int? communities) => bench.Repeat(3, seed => Heuristic.Fit(
                graph, new FitOptions { Model = FitModel.BigClam, Communities = communities, Seed = seed, Threads = bench.Threads, TimeLimit = TimeSpan.FromSeconds(bench.TimeLimit(600)) }));

            string MeanF1(IEnumerable<IEnumerable<IEnumerable<int>>> covers) => Table.Figure(covers.Average(cover => Agreement.F1(cover, circles)), "0.000");
        }
    }
}
