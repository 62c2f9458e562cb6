using Qmax.Models.Certificates;
using Qmax.Tests.Support;
using static System.FormattableString;

namespace Qmax.Tests.Models.Certificates;

public sealed class CommunityStepTests
{
    /// <summary>A five-cycle whose chords repel. Two of its edges are best, and half of each would be worth 2.5.</summary>
    private static readonly Graph Pentagon = Graph.FromEdges(
        5, [.. Enumerable.Range(0, 5).SelectMany(a => new Edge[] { new(a, (a + 1) % 5, 1), new(a, (a + 2) % 5, -2) })]);

    [Fact]
    public void AnyPricesProveTheGreaterOfTheLevelAndTheOptimum()
    {
        for (var seed = 0; seed < 300; seed++)
        {
            var rng = new Rng(seed);
            var nodes = 4 + rng.Next(5);
            var edges = from a in Enumerable.Range(0, nodes) from b in Enumerable.Range(0, a) select new Edge(b, a, rng.Next(19) - 9);
            var graph = Graph.FromEdges(nodes, [.. edges.Where(edge => edge.Weight != 0), new Edge(0, 1, 20)]);
            var maxSize = 2 + rng.Next(nodes - 1);
            var rules = new PartitionConstraints { MaxSize = maxSize, CannotLink = [(1, 2)] };
            var optimum = Enumeration.Optimum(new Problem(graph, Objective.Pairs(), rules)).Value;
            var unit = new[] { 0.01, 0.7, 1, 4 }[seed % 4];
            var level = (int)((optimum + rng.Next(12) - 8) / unit);
            var prices = Enumerable.Range(0, nodes).Select(node => $"{node} {(int)((rng.Next(16) - 3) / unit)}");

            var step = Invariant($"communities {unit} {level} {nodes} {string.Join(' ', prices)}");
            var verdict = Verify(graph, step, claim: 1000, maxSize);

            var proven = Math.Max(optimum, (double)Math.Floor(level * (decimal)unit));
            var objectiveStep = graph.Edges.Aggregate(0, (gcd, edge) => (int)System.Numerics.BigInteger.GreatestCommonDivisor(gcd, (int)edge.Weight));
            Assert.Equal(Math.Floor(proven / objectiveStep) * objectiveStep, verdict.Bound);
        }
    }

    [Fact]
    public void PricesCloseWhatTheRelaxationLeaves() =>
        Assert.Equal(2, Verify(Pentagon, "communities 0.1 29 5 0 5 1 5 2 5 3 5 4 5", claim: 2).Bound);

    [Theory]
    [InlineData("communities 0.1 10 5 0 5 1 5 2 5 3 5 4 5", 1, "proves the bound 2")]
    [InlineData("communities 0.1 10 5 0 99 1 99 2 99 3 99 4 -400", 1, "proves the bound 2")]
    [InlineData("communities 0.1 30 5 0 5 1 5 2 5 3 5 4 5", 2, "proves the bound 3")]
    [InlineData("communities 0 29 5 0 5 1 5 2 5 3 5 4 5", 2, "not positive")]
    [InlineData("communities -0.1 29 5 0 5 1 5 2 5 3 5 4 5", 2, "not positive")]
    [InlineData("communities 0.0001 29 5 0 5 1 5 2 5 3 5 4 5", 2, "too small")]
    [InlineData("communities 1e-300 29 5 0 5 1 5 2 5 3 5 4 5", 2, "too small")]
    [InlineData("communities 0.1 29 4 0 5 1 5 2 5 3 5", 2, "from 5 to 5")]
    [InlineData("communities 0.1 29 5 0 5 1 5 2 5 3 5 3 5", 2, "two prices")]
    [InlineData("communities 0.1 29 5 0 5 1 5 2 5 3 5 5 5", 2, "not in the part")]
    [InlineData("communities 0.1 29 5 0 5 1 5 2 5 3 5 4 1048577", 2, "whole number")]
    [InlineData("communities 0.1 -16777217 5 0 5 1 5 2 5 3 5 4 5", 2, "whole number")]
    public void AFalseStepIsRejected(string step, double claim, string failure) =>
        Assert.Contains(failure, Verify(Pentagon, step, claim).Failure);

    [Fact]
    public void MoreBlocksThanASetHasBitsAreRejected()
    {
        var path = Graph.FromEdges(129, [.. Enumerable.Range(0, 128).Select(node => new Edge(node, node + 1, 1))]);
        var prices = string.Join(' ', Enumerable.Range(0, 129).Select(node => $"{node} 1"));

        Assert.Contains("128 blocks", Verify(path, $"communities 1 200 129 {prices}", claim: 200).Failure);
    }

    /// <summary>The certificate's partition leaves each node alone, and 1 and 2 may not share a community.</summary>
    private static Verification Verify(Graph graph, string step, double claim, int? maxSize = null) => CertificateText.Verify(
        Invariant($"""
            qmax-certificate 3 graph {Fingerprint.Of(graph, "pairs")} objective pairs 1
            max-communities 0 min-size 0 max-size {maxSize ?? 0} must-link 0 cannot-link 1 1 2
            partition {string.Join(' ', Labels.Singletons(graph.NodeCount))} value 0 bound {claim}
            {step} end
            """),
        graph);
}
