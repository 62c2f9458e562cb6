namespace Qmax.Tests.Support;

/// <summary>Random problems whose links join nodes that are near each other on a ring.</summary>
internal static class SparseProblems
{
    public static Problem Of(string kind, int nodes, int reach, int seed)
    {
        var rng = new Rng(seed);
        var pairs = Enumerable.Range(0, 3 * nodes)
            .Select(_ => rng.Next(nodes))
            .Select(a => (A: a, B: (a + 1 + rng.Next(reach)) % nodes))
            .Select(pair => (A: Math.Min(pair.A, pair.B), B: Math.Max(pair.A, pair.B)))
            .Distinct();
        (Func<double> Weight, Objective Objective) form = kind switch
        {
            "multicut" => (() => rng.Next(50) == 0 ? -1e9 : rng.NextGaussian(), Objective.Pairs()),
            "whole multicut" => (() => rng.Next(2) == 0 ? -1 : 1, Objective.Pairs()),
            "editing" => (() => 1, Objective.ClusterEditing()),
            _ => (() => 1 + (2 * rng.NextGaussian()), Objective.Pairs(missing: -0.5)),
        };
        return new Problem(Graph.FromEdges(nodes, [.. pairs.Select(pair => new Edge(pair.A, pair.B, form.Weight()))]), form.Objective);
    }
}
