using Qmax.Models.Certificates;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Tests.Models.Certificates;

public class WeightRuleTests
{
    private static readonly Graph Path = Graph.FromEdges(4, [new(0, 1), new(1, 2), new(2, 3)]);

    [Fact]
    public void TheMethodsAndTheCheckerAllowWhatTheDefinitionsDo()
    {
        var allowed = 0;
        foreach (var problem in Enumerable.Range(1, 250).Where(seed => seed % 7 > 0 || seed < 60).Select(seed => WeightedProblems.Any(seed, 6)))
        {
            // A certificate lists node weights only where they are limited.
            var listed = problem.Constraints.LimitsWeights ? problem.Constraints : problem.Constraints with { NodeWeights = null };
            foreach (var labels in Enumeration.Partitions(problem.Graph.NodeCount))
            {
                var obeys = WeightedProblems.Obeys(problem, labels);
                Assert.Equal(obeys, problem.Constraints.Allows(new Partition(labels)));
                Assert.Equal(obeys, RuleChecker.Allow(listed, labels, problem.Graph));
                allowed += obeys ? 1 : 0;
            }
        }

        Assert.InRange(allowed, 500, int.MaxValue);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(1e-40)]
    [InlineData(3e30)]
    public void BothCountFullDoublesInTheSameUnits(double scale)
    {
        var random = new Random(1);
        double[] weights = [.. Enumerable.Range(0, 4).Select(_ => scale * random.NextDouble())];
        var rules = new Problem(Path, null, new() { NodeWeights = weights, MaxCommunities = 3, Balance = 0.1, MaxWeight = weights[1] }).Constraints;

        // The certificate lists the rounded weights, and the limits that give way to them.
        var lines = rules.InForce.ToDictionary(rule => rule.Keyword, rule => rule.Numbers(rules).ToArray());
        var listed = rules with { NodeWeights = lines["node-weights"], Balance = lines["balance"][0], MaxWeight = lines["max-weight"][0] };
        var (exact, demanded) = (ExactCapacity.Of(listed, 4), Demands.Of(rules).Weight);

        Assert.Equal(demanded.Loads, exact.Loads);
        Assert.Equal((demanded.Least, demanded.Most), (exact.Least, exact.Most));
        Assert.True(listed.IsSameAs(rules));
    }

    [Theory]
    [InlineData("node-weights 0.1 0.2 0.15 0.15 min-weight 0.3 max-weight 0.3 balance 0 connected", "0 0 1 1", null)]
    [InlineData("node-weights 0.1 0.2 0.15 0.15 max-weight 0.29999999999999", "0 0 1 1", "breaks")]
    [InlineData("node-weights 0.1 0.2 0.15 0.15 min-weight 0.30000000000001", "0 0 1 1", "breaks")]
    [InlineData("node-weights 1 2 2 2 balance 0.14", "0 0 1 1", "breaks")]
    [InlineData("balance 5", "0 0 0 0", "breaks")]
    [InlineData("connected", "0 1 1 0", "breaks")]
    [InlineData("node-weights 1 1 1 1", "0 0 1 1", "breaks")]
    [InlineData("node-weights 2 -1 1 1 max-weight 2", "0 0 1 1", "negative")]
    [InlineData("node-weights 0 0 0 0 max-weight 2", "0 0 1 1", "add up to 0")]
    [InlineData("node-weights 1e-20 1 1 1 max-weight 2", "0 0 1 1", "too many digits")]
    public void APartitionThatBreaksALineIsRejected(string lines, string labels, string? failure)
    {
        var value = new Problem(Path, Objective.Pairs()).Score(new Partition([.. labels.Split(' ').Select(int.Parse)]));
        var text = $"qmax-certificate 3 graph {Fingerprint.Of(Path)} objective pairs 1 max-communities 2 min-size 0 max-size 0 must-link 0 "
            + $"cannot-link 0 {lines} partition {labels} value {value} bound 3 without-rules passes 0 parts 0 end";

        var found = CertificateText.Verify(text, Path).Failure;

        Assert.True(failure is null ? found is null : found?.Contains(failure, StringComparison.Ordinal) == true, found);
    }
}
