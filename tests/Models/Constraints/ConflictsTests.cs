namespace Qmax.Tests.Models.Constraints;

public class ConflictsTests
{
    public static TheoryData<PartitionConstraints, string> Contradictions => new()
    {
        { new() { CannotLink = [(2, 2)] }, "keeps 'c' apart from itself" },
        { new() { MustLink = [(0, 1), (2, 1), (2, 3)], CannotLink = [(0, 3)] }, "keeps 'a' and 'd' apart, but must-link joins them through 'b', 'c'" },
        { new() { MinSize = 3, MaxSize = 2 }, "min-size 3 exceeds max-size 2" },
        { new() { MinSize = int.MaxValue }, "exceeds the 7 nodes" },
        { new() { MustLink = [(0, 1), (1, 4)], MaxSize = 2 }, "joins 3 nodes ('a', 'b', 'e'), but max-size is 2" },
        { new() { MaxSize = 3, MaxCommunities = 2 }, "7 nodes need 3 communities under max-size 3, but max-communities is 2" },
        { new() { MaxSize = 3, MinSize = 3 }, "min-size 3 allows at most 2" },
        { new() { CannotLink = [(0, 1), (0, 2), (0, 3), (0, 4), (0, 5)], MinSize = 3 }, "leaves 'a' a community of at most 2" },
        { new() { CannotLink = [(0, 1), (1, 2), (2, 0)], MaxCommunities = 2 }, "keeps 'a', 'b', 'c' apart from each other" },
        { new() { CannotLink = [(0, 1), (1, 2), (2, 3), (3, 4), (4, 0)], MaxCommunities = 2 }, "odd cycle" },
        { new() { MinCommunities = 8 }, "min-communities is 8, but the graph has 7 nodes" },
        { new() { MinCommunities = 3, MaxCommunities = 2 }, "min-communities is 3, but max-communities is 2" },
        { new() { MinCommunities = 4, MinSize = 2 }, "min-size 2 allows at most 3" },
        { new() { MinCommunities = 6, FixedGroups = [[0, 1, 2]] }, "fix allows at most 5" },
        { new() { FixedGroups = [[0], [1], [2]], MaxCommunities = 2 }, "fix keeps 3 groups apart" },
        { new() { FixedGroups = [[0, 1], [2]], MustLink = [(1, 2)] }, "fix keeps 'a' and 'c' apart, but must-link" },
        { new() { FixedGroups = [[0, 1]], CannotLink = [(0, 1)] }, "'a' and 'b' apart, but fix joins them" },
        { new() { FixedGroups = [[0, 1, 2]], MaxSize = 2 }, "fix joins 3 nodes" },
        { new() { MinWeight = 3, MaxWeight = 2.5 }, "min-weight 3 exceeds max-weight 2.5" },
        { new() { MaxCommunities = 2, Balance = 0.1 }, "no community of these nodes meets balance 0.1" },
        { new() { NodeWeights = [1, 1, 2.5, 1, 1, 1, 1], MaxWeight = 2 }, "'c' alone has 2.5 units of weight, which max-weight 2 does not allow" },
        { new() { NodeWeights = [1, 1, 2.5, 1, 1, 1, 1], MinWeight = 9 }, "min-weight 9 exceeds the 8.5 units of weight of the graph" },
        { new() { NodeWeights = [1, 1, 2.5, 1, 1, 1, 1], MinWeight = 3, MinCommunities = 3 }, "min-weight 3 allows at most 2" },
        { new() { NodeWeights = [1, 1, 2.5, 1, 1, 1, 1], MaxWeight = 4, MaxCommunities = 2 }, "8.5 units of weight need 3 communities under max-weight 4" },
        { new() { Connected = true, MaxCommunities = 5 }, "each of the graph's 6 components, but max-communities is 5" },
        { new() { Connected = true, MustLink = [(0, 2)] }, "must-link joins 'a' and 'c', but no path connects them" },
        { new() { Connected = true, NodeWeights = [1, 1, 2, 0, 3, 3, 3], MinWeight = 2 }, "the component of 'd' has 0 units of weight" },
    };

    [Theory]
    [MemberData(nameof(Contradictions))]
    public void NamesTheConflict(PartitionConstraints constraints, string expected)
    {
        var graph = Graph.FromEdges(7, [new(0, 1)], names: ["a", "b", "c", "d", "e", "f", "g"]);
        Assert.Contains(expected, Conflicts.Find(new Problem(graph, null, constraints)));
    }

    [Fact]
    public void NeverBlamesAFeasibleProblemAndNamesMostOthers()
    {
        var (infeasible, named) = (0, 0);
        for (var seed = 0; seed < 1000; seed++)
        {
            var problem = RandomProblems.Constrained(seed);
            var (conflict, optimum) = (Conflicts.Find(problem), Enumeration.Optimum(problem));
            Assert.True(conflict is null || optimum is null, $"seed {seed}: {conflict}");
            (infeasible, named) = (infeasible + (optimum is null ? 1 : 0), named + (conflict is null ? 0 : 1));
        }

        Assert.InRange(named, 0.9 * infeasible, 650);
    }
}
