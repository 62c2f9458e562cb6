using Qmax.Heuristics.Analysis;
using Qmax.Models.Measures;

namespace Qmax.Runner.Jobs;

/// <summary>A partition with its measures. <paramref name="Significance"/> is null unless it was asked for.</summary>
internal sealed record PartitionAnalysis(
    Problem Problem, Partition Partition, double Value, IReadOnlyList<NodeRole> Roles, Significance? Significance)
{
    public ResultTable Nodes => RolesOf("nodes", null, AllNodes);

    public ResultTable Hubs => RolesOf(
        "hubs", "Hubs", AllNodes.Where(node => Roles[node].IsHub).OrderByDescending(node => Roles[node].WithinZ));

    private IEnumerable<int> AllNodes => Enumerable.Range(0, Partition.NodeCount);

    public void AddTo(ResultDocument document)
    {
        document.Fact("value", Value).Fact("communities", Partition.CommunityCount);
        foreach (var (name, count) in Problem.Objective.Tally(Problem.Graph, Partition))
        {
            document.Fact(name, count);
        }

        ActorTable.AddTo(document, Problem.Graph, Partition);
        if (!Problem.Constraints.IsEmpty)
        {
            List<string> breaches = [.. Problem.Constraints.Breaches(Partition, node => Problem.Graph.Names[node])];
            document
                .Fact("feasible", breaches.Count == 0)
                .Field("breaches", breaches)
                .Lines.AddRange(breaches.Select(breach => ("breach", breach)));
        }

        if (Significance is { } test)
        {
            document
                .Fact("null model", test.NullModel)
                .Fact("tested value", test.Value, "found by the search that each copy gets")
                .Fact("rewired graphs", test.RewiredValues.Count)
                .Fact("rewired mean", test.Mean)
                .Fact("rewired deviation", test.Deviation)
                .Fact("z score", test.Z)
                .Fact("p value", test.P)
                .Fact("partition p value", test.PartitionP);
        }

        document
            .Table(CommunityTable.Of(Problem.Graph, Partition.Communities(), Problem.Constraints.GivenWeights))
            .Table(Hubs);
    }

    private ResultTable RolesOf(string key, string? title, IEnumerable<int> nodes) => ResultTable.Of(
        key,
        title,
        nodes,
        ("node", node => Problem.Graph.Names[node]),
        ("community", node => Partition[node]),
        ("participation", node => Roles[node].Participation),
        ("within z", node => Roles[node].WithinZ),
        ("role", node => Roles[node].Name));
}
