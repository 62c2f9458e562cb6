namespace Qmax.Tests.Support;

/// <summary>Problems whose proofs branch.</summary>
internal static class HardProblems
{
    /// <summary>It takes more than a dozen branchings.</summary>
    private const int Seed = 3;

    /// <summary>Copies of a complete graph in which a fifth of the pairs is forbidden, as in CP-Lib's CPn.</summary>
    public static Graph Dense(int nodes = 32, int copies = 1)
    {
        var rng = new Rng(Seed);
        var pairs =
            from a in Enumerable.Range(0, nodes)
            from b in Enumerable.Range(0, a)
            select (A: a, B: b, Weight: rng.Next(5) == 0 ? -9999 : 50 + rng.Next(50));
        var edges =
            from pair in pairs
            from first in Enumerable.Range(0, copies).Select(copy => copy * nodes)
            select new Edge(first + pair.B, first + pair.A, pair.Weight);
        return Graph.FromEdges(nodes * copies, [.. edges]);
    }

    public static Problem Pairs(string rules = "free", int copies = 1) =>
        new(Dense(copies: copies), Objective.Pairs(), Rules(rules));

    /// <summary>
    /// The best partition without rules obeys the loose ones, and breaks the binding ones. A limit on the count leaves
    /// the proof to the tree, where the bound over communities would come first.
    /// </summary>
    public static PartitionConstraints Rules(string kind) => kind switch
    {
        "loose" => new() { MaxSize = 11 },
        "binding" => new() { CannotLink = [(3, 5)], MinCommunities = 2 },
        _ => PartitionConstraints.None,
    };

    public static string AsCsv(Graph graph) =>
        "source,target,weight\n" + string.Concat(graph.Edges.Select(edge => $"{edge.Source},{edge.Target},{edge.Weight}\n"));
}

/// <summary>Hears of a solve's progress on the solver's own thread.</summary>
internal sealed class Listener(Action<TracePoint> hear) : IProgress<TracePoint>
{
    public void Report(TracePoint value) => hear(value);
}
