using System.Globalization;
using System.IO.Compression;
using System.Text.RegularExpressions;
using Qmax.Models.Certificates;
using Qmax.Models.Generators;
using Qmax.Solvers;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Hubs;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Contest;
using Qmax.Solvers.Search.Hubs;
using Qmax.Solvers.Search.Tree;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

public class HubTests
{
    /// <summary>Two triangles and a bridge, with the optimum 5 / 14.</summary>
    private static readonly Problem Bridged = new(Graph.FromEdges(
        6, [new(0, 1, 1), new(0, 2, 1), new(1, 2, 1), new(2, 3, 1), new(3, 4, 1), new(3, 5, 1), new(4, 5, 1)]));

    [Fact]
    public void EveryPlanOnAnyGroupsBoundsTheOptimumAndTheCheckerAgrees()
    {
        var (tried, certified) = (0, 0);
        foreach (var (problem, part) in RandomParts(seeds: 200))
        {
            var optimum = Enumeration.Optimum(problem).Value;
            foreach (var plan in new[] { HubPlan.Cycles, HubPlan.Stars, HubPlan.Leaning, HubPlan.Blend(part) })
            {
                tried++;
                if (Certify(problem, part, plan) is var (bound, text))
                {
                    certified++;
                    var verified = CertificateText.Verify(text, problem.Graph);
                    Assert.True(verified.IsValid, verified.Failure);
                    Assert.InRange(verified.Bound.Value, optimum - 1e-14, bound + 1e-14);
                }
            }
        }

        Assert.InRange(certified, Math.Max(200, 0.95 * tried), tried);
    }

    [Fact]
    public void NoChangeOfANumberProvesLessThanTheOptimum()
    {
        var (random, rejected, accepted) = (new Random(1), 0, 0);
        foreach (var (problem, part) in RandomParts(seeds: 30))
        {
            var optimum = Enumeration.Optimum(problem).Value;
            var text = Certify(problem, part, random.Next(2) == 0 ? HubPlan.Cycles : HubPlan.Blend(part))?.Text ?? "hubs";
            var start = text.IndexOf("hubs", StringComparison.Ordinal);
            foreach (Match number in new Regex(@"(?<= )-?\d{3,}\b(?![.E])").Matches(text, start))
            {
                var changed = (long)(long.Parse(number.Value, CultureInfo.InvariantCulture) * ((3 * random.NextDouble()) - 1));
                var verified = CertificateText.Verify(
                    FormattableString.Invariant($"{text[..number.Index]}{changed}{text[(number.Index + number.Length)..]}"),
                    problem.Graph);
                Assert.False(verified.Bound < optimum - 1e-14);
                (rejected, accepted) = verified.IsValid ? (rejected, accepted + 1) : (rejected + 1, accepted);
            }
        }

        Assert.True(rejected > 100 && accepted > 100, $"{rejected} rejected, {accepted} accepted");
    }

    /// <summary>
    /// In units of 1 / 98, a link weighs 14 and the shares are the degrees. Each node's D is its weight within its
    /// triangle, less 1 for the ends of the bridge, where a small tie begins.
    /// </summary>
    [Theory]
    [InlineData("", "", null)]
    [InlineData("group 1 9 0 3 0 2 18", "group 1 9 0 3 0 2 14", "not shown to be semidefinite")]
    [InlineData("group 1 9 0 3 0", "group 0 9 0 3 0", "not shown to be semidefinite")]
    [InlineData("group 1 9 0 3 0", "group -1 9 0 3 0", "a whole number from 0")]
    [InlineData("links 1 2 3 14", "links 1 2 3 7", "not shown to be semidefinite")]
    [InlineData("links 1 2 3 14", "links 0", "not shown to be semidefinite")]
    [InlineData("links 1 2 3 14", "links 1 2 2 14", "to itself")]
    [InlineData("links 1 2 3 14", "links 1 2 8 14", "a whole number from 0 to 7")]
    [InlineData("3 0 2 18 1 2 18 2 3 16", "3 0 3 18 1 3 18 2 4 16", "repel each other more")]
    [InlineData("3 0 2 18 1 2 18 2 3 16", "3 0 0 18 1 0 18 2 0 16", "no member")]
    [InlineData("3 0 2 18 1 2 18 2 3 16", "2 0 2 18 1 2 18", "each node of the part once")]
    [InlineData("3 0 2 18 1 2 18 2 3 16", "3 0 2 18 0 2 18 2 3 16", "each node of the part once")]
    [InlineData("hubs 0.0102040816", "hubs 0.0103", "repel each other more")]
    [InlineData("hubs 0.0102040816", "hubs 0", "not positive")]
    [InlineData("certificate 3", "certificate 2", "a word of version 2")]
    public void AFalseStepIsRejected(string right, string wrong, string? failure)
    {
        var text = Wrap(
            Bridged,
            """
            hubs 0.0102040816 0 2
            tile 1 group 1 9 0 3 0 2 18 1 2 18 2 3 16
            tile 1 group 1 9 0 3 3 3 16 4 2 18 5 2 18
            links 1 2 3 14
            rows 0 0 leaf
            """);

        var verified = CertificateText.Verify(right == "" ? text : text.Replace(right, wrong), Bridged.Graph);

        Assert.Equal(failure is null, verified.IsValid);
        Assert.Contains(failure ?? "", verified.Failure ?? "");
    }

    [Theory]
    [InlineData(1000, 0.1, 0)]
    [InlineData(1000, 0.5, 0.13)]
    public void PlantedCommunitiesAreBoundedClosely(int nodes, double mixing, double gap)
    {
        var problem = new Problem(new Lfr { Nodes = nodes, Mixing = mixing, MaxCommunity = 50 }.Generate(1).Graph);
        var task = TaskOf(problem);
        task.Incumbent.Offer([.. Solver.Solve(problem, new SolveOptions { Method = "leiden" }).Partition.Membership]);

        var hubs = HubPart.Kind.Start(task, null, new Rng(1));
        while (hubs.CanAdvance && hubs.Bound >= task.Incumbent.Cutoff)
        {
            hubs.Advance(10_000_000, threads: 2, default);
        }

        using var saved = new MemoryStream();
        hubs.Save(new BinaryWriter(saved));
        var resumed = HubPart.Kind.Start(task, new BinaryReader(new MemoryStream(saved.ToArray())), new Rng(2));
        var verified = CertificateText.Verify(Wrap(problem, Unpack(resumed.Proof())), problem.Graph);
        var value = problem.Weights.Value(task.Incumbent.Labels);
        Assert.Equal(hubs.Bound, resumed.Bound);
        Assert.True(verified.IsValid, verified.Failure);
        Assert.InRange(verified.Bound.Value, value - 1e-12, (value * (1 + gap)) + 1e-12);
    }

    [Theory]
    [InlineData(1L << 30, false)]
    [InlineData(1L << 10, true)]
    public void AFinishedSearchIsRepeatedAfterACheckpointOnlyIfItLackedMemory(long memory, bool isRepeated)
    {
        var network = new Lfr { Nodes = 300, Mixing = 0.05, MaxCommunity = 50 }.Generate(1);
        var task = TaskOf(new Problem(network.Graph));
        task.Incumbent.Offer([.. network.Truth.Membership]);
        var first = new Contender(HubPart.Kind, task with { Tree = task.Tree with { Memory = memory } }, 0, null, new Rng(1));
        while (first.CanAdvance)
        {
            first.Advance(10_000_000, threads: 1, default);
        }

        var resumed = new Contender(HubPart.Kind, task, 0, first.ToState(), new Rng(2));
        resumed.Advance(1, threads: 1, default);

        Assert.Equal(isRepeated, resumed.CanAdvance);
    }

    [Fact]
    public void ATornNodeBecomesAGroupOfItsOwn()
    {
        // Two cliques of eight, and a node with three links to one and four to the other.
        var cliques = Enumerable.Range(0, 16).SelectMany(a => Enumerable.Range(a / 8 * 8, a % 8).Select(b => new Edge(a, b, 1)));
        var problem = new Problem(Graph.FromEdges(17, [.. cliques, .. Enumerable.Range(5, 7).Select(a => new Edge(a, 16, 1))]));
        int[] labels = [.. Nodes(problem).Select(node => Math.Min(node / 8, 1))];
        var ties = new Ties(Group(problem, labels), HubPlan.Cycles);
        _ = ties.Fit(0.01, new Rng(1)).Sum();

        var groups = ties.WithoutTorn();

        Assert.Equal([16], Assert.Single(groups, group => group.Length == 1));
        var loosened = Group(problem, [.. labels[..16], 2]);
        Assert.Equal(problem.Weights.Value(labels), Certify(problem, loosened, HubPlan.Cycles).Value.Bound, 1e-4);
    }

    [Fact]
    public void ManyHubsAreBoundedByTheirSpectrum()
    {
        var model = new Lfr { Nodes = 6000, Mixing = 0.2, AverageDegree = 10, MaxDegree = 10, MinCommunity = 10, MaxCommunity = 10 };
        var problem = new Problem(model.Generate(1).Graph);
        var planted = model.Generate(1).Truth.Membership.ToArray();
        var part = Group(problem, planted);

        var (bound, text) = Certify(problem, part, HubPlan.Leaning).Value;

        var verified = CertificateText.Verify(text, problem.Graph);
        Assert.True(verified.IsValid, verified.Failure);
        Assert.InRange(verified.Bound.Value, problem.Weights.Value(planted), bound + 1e-14);
        Assert.InRange(bound, 0.8, 0.9);
    }

    [Fact]
    public void AutoProvesAndCertifiesByHubs()
    {
        var problem = new Problem(new Lfr { Nodes = 2000, Mixing = 0.1 }.Generate(2).Graph);

        var result = Solver.Solve(problem, new SolveOptions { Certify = true, TimeLimit = TimeSpan.MaxValue });

        Assert.Contains("\nhubs ", CertificateText.TextOf(result.Certificate));
        Assert.True(result.Certificate.Verify(problem.Graph).IsExact);
    }

    internal static IEnumerable<(Problem Problem, GroupedPart Part)> RandomParts(int seeds)
    {
        string[] objectives = ["newman", "cpm", "newman", "signed", "newman"];
        for (var seed = 0; seed < seeds; seed++)
        {
            var (problem, random) = (RandomProblems.Any(seed, objectives[seed % objectives.Length]), new Random(seed));
            if (HubPart.Suits(problem) && Shares.Find(problem.Weights) is not null)
            {
                var count = random.Next(1, 5);
                yield return (problem, Group(problem, [.. Nodes(problem).Select(_ => random.Next(count))]));
            }
        }
    }

    private static int[] Nodes(Problem problem) => Labels.Singletons(problem.Graph.NodeCount);

    internal static GroupedPart Group(Problem problem, int[] labels)
    {
        var weights = problem.Weights.Induce(Nodes(problem));
        return new GroupedPart(weights, Shares.Find(weights), [.. Labels.Groups(labels, Labels.Compact(labels))], labels);
    }

    private static PartTask TaskOf(Problem problem)
    {
        var root = new Subproblem(problem.Weights.Induce(Nodes(problem)), Nodes(problem), CommunityLimits.None);
        var tolerance = new ProofTolerance(root.Weights, new Optimality(problem, certify: true), () => 0);
        var incumbent = new Incumbent(root.Weights, tolerance, []);
        incumbent.Offer(Nodes(problem));
        var tree = new TreeTask(root, incumbent, tolerance, new(), 1L << 30) { Proofs = new ProofStore(1) };
        return new PartTask(tree, incumbent, Component.Whole(root.Weights, long.MaxValue, default), problem, []);
    }

    internal static (double Bound, string Text)? Certify(Problem problem, GroupedPart part, HubPlan plan)
    {
        var (search, ties) = (new HubSearch(TaskOf(problem), new Rng(1)), new Ties(part, plan));
        _ = ties.Fit(0.01, new Rng(1)).Concat(search.Try(ties)).Sum();
        return double.IsFinite(search.Bound)
            ? (problem.Weights.Scale * (problem.Weights.Constant + search.Bound), Wrap(problem, Unpack(search.Proof())))
            : null;
    }

    private static string Unpack(byte[] packed)
    {
        using var text = new StreamReader(new GZipStream(new MemoryStream(packed), CompressionMode.Decompress));
        return text.ReadToEnd();
    }

    /// <summary>A certificate for the singletons with one part, whose claim any bound bears out.</summary>
    private static string Wrap(Problem problem, string proof)
    {
        var (nodes, objective) = (string.Join(' ', Nodes(problem)), problem.Objective);
        return FormattableString.Invariant($"""
            qmax-certificate 3 graph {Fingerprint.Of(problem.Graph, objective.Name)}
            objective {objective.Name} {objective.Resolution}
            max-communities 0 min-size 0 max-size 0 must-link 0 cannot-link 0
            partition {nodes} value {problem.Weights.Value(Nodes(problem))} bound 1E+300
            passes 0 parts 1 part {problem.Graph.NodeCount} {nodes}
            {proof}
            end
            """);
    }
}
