using Qmax.Models.Certificates;
using Qmax.Models.Constraints.Rules;

namespace Qmax.Tests.Models.Constraints;

public class RuleTests
{
    private static readonly (PartitionConstraints Rules, string Breach)[] Examples =
    [
        (new() { MustLink = [(0, 3)] }, "'a' and 'd' must be together"),
        (new() { CannotLink = [(1, 3)] }, "'b' and 'd' must be apart"),
        (new() { FixedGroups = [[1, 0], [2]] }, "'b' and 'a' must be together"),
        (new() { FixedGroups = [[1], [2]] }, "'b' and 'c' must be apart"),
        (new() { MinCommunities = 3 }, "min-communities is 3, but it has 2"),
        (new() { MaxCommunities = 1 }, "max-communities is 1, but it has 2"),
        (new() { MinSize = 2 }, "min-size is 2, but its smallest community has 1"),
        (new() { MaxSize = 2 }, "max-size is 2, but its largest community has 3"),
        (new() { NodeWeights = [0.1, 0.1, 0.2, 0], MinWeight = 0.2 }, "min-weight is 0.2, but its lightest community weighs 0.1"),
        (new() { NodeWeights = [0.1, 0.1, 0.2, 0], MaxWeight = 0.29 }, "max-weight is 0.29, but its heaviest community weighs 0.3"),
        (new() { MaxCommunities = 2, Balance = 0.49 }, "balance is 0.49, but its lightest community weighs 1"),
        (new() { MaxCommunities = 3, Balance = 2 }, "balance is among 3 communities, but it has 2"),
        (new() { Connected = true }, "no path joins 'b' and 'd' within their community"),
    ];

    [Fact]
    public void EachRuleNamesItsBreachAndHasATwinThatSeesIt()
    {
        int[] labels = [0, 1, 1, 1];
        var graph = Graph.FromEdges(4, [new(0, 1), new(2, 1), new(0, 3), new(2, 3, -1)], directed: true);

        Assert.Equal(Rule.All, Examples.SelectMany(example => example.Rules.InForce).Distinct());
        Assert.All(Examples, example =>
        {
            Assert.Equal([example.Breach], example.Rules.On(graph).Breaches(new Partition(labels), node => $"{"abcd"[node]}"));
            Assert.Empty(example.Rules.InForce.Except(RuleChecker.Listed(example.Rules)));
            Assert.False(RuleChecker.Allow(example.Rules, labels, graph));
        });
    }

    [Fact]
    public void EachSettingHasARule() =>
        Assert.Equal(Rule.All.Count, typeof(PartitionConstraints).GetProperties().Count(property => property.CanWrite));
}
