using Qmax.Models.Formats;
using Qmax.Models.Generators;
using Qmax.Solvers;
using Qmax.Solvers.Search.Checkpoints;
using static Qmax.Tests.Solvers.Search.ProofAssertions;

namespace Qmax.Tests.Solvers.Search.Checkpoints;

public sealed class CheckpointTests : IDisposable
{
    private static readonly Problem Branching = HardProblems.Pairs();

    private readonly Scratch _scratch = new();

    private string Folder => _scratch.PathOf("checkpoint");

    private string State => Path.Combine(Folder, "qmax.checkpoint");

    private SolveOptions Options => new() { Checkpoint = Folder, Threads = 1, TimeLimit = TimeSpan.MaxValue };

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void SmallProblemsInPiecesAgreeWithEnumeration()
    {
        for (var seed = 0; seed < 40; seed++)
        {
            var problem = seed % 2 == 0 ? RandomProblems.Free(seed) : RandomProblems.Constrained(seed);
            var options = Options with { Checkpoint = _scratch.PathOf($"{seed}"), Certify = seed % 4 < 2 };
            var first = Piece(problem, options, drops: 1 + (seed % 3));
            var second = Solver.Solve(problem, options);
            var third = Solver.Solve(problem, options);

            Assert.False(first.Resumed);
            AssertSolved(problem, second);
            AssertSolved(problem, third);
        }
    }

    [Theory]
    [InlineData("free")]
    [InlineData("binding")]
    public void AProofGoesOnWithAnyThreadsAndMemoryAndItsBoundNeverRises(string rules)
    {
        var problem = HardProblems.Pairs(rules);
        List<SolveResult> pieces = [];
        while (pieces.LastOrDefault()?.Status != SolveStatus.Optimal)
        {
            var turn = pieces.Count;
            Assert.True(turn < 200, "the pieces get nowhere");
            var options = Options with { Threads = 1 + (turn % 3), MemoryLimitMegabytes = 64 << (turn % 4), Certify = turn > 1 };
            pieces.Add(Piece(problem, options, drops: 5 + (3 * turn)));
            Assert.Equal(turn > 0, pieces[^1].Resumed);
            Assert.Null(pieces[^1].Certificate?.Verify(problem.Graph).Failure);
        }

        Assert.Contains(pieces, piece => piece.Proof is TreeProgress { OpenNodes: > 1 });
        Assert.Equal(pieces.Select(piece => piece.Bound).OrderDescending(), pieces.Select(piece => piece.Bound));
        Assert.Equal(pieces.Select(piece => piece.Value).Order(), pieces.Select(piece => piece.Value));
        Assert.Equal(pieces.Select(piece => piece.EarlierSeconds).Order(), pieces.Select(piece => piece.EarlierSeconds));
        Assert.True(pieces[^1].Certificate.Verify(problem.Graph).IsExact);
    }

    [Fact]
    public void TheRoutingBoundGoesOnAndIsNoPartOfACertificate()
    {
        var problem = new Problem(new Lfr { Nodes = 2000, AverageDegree = 6 }.Generate().Graph);
        var first = Piece(problem, Options, drops: 6);

        var certified = Solver.Solve(problem, Options with { TimeLimit = TimeSpan.Zero, Certify = true });
        var unchanged = Solver.Solve(problem, Options with { TimeLimit = TimeSpan.Zero });
        var second = Piece(problem, Options with { MemoryLimitMegabytes = 64 }, drops: 3);

        Assert.True(certified.Bound > first.Bound);
        Assert.Contains(certified.Notes, note => note.Contains("routing", StringComparison.Ordinal));
        Assert.Null(certified.Certificate.Verify(problem.Graph).Failure);
        Assert.Equal(first.Bound, unchanged.Bound);
        Assert.InRange(second.Bound.Value, second.Value.Value, first.Bound.Value - 1e-9);
    }

    [Fact]
    public void AnotherProblemIsRefusedWithItsCause()
    {
        var graph = RandomGraphs.Uniform(1, 12, 0.5);
        var rules = new PartitionConstraints { MustLink = [(0, 1), (2, 3)], FixedGroups = [[4, 5], [6]] };
        Solver.Solve(new Problem(graph, null, rules), Options);

        AssertRefused(new Problem(RandomGraphs.Uniform(2, 12, 0.5), null, rules), "another graph");
        AssertRefused(new Problem(graph, Objective.Newman(2), rules), "resolution 1, not newman at resolution 2");
        AssertRefused(new Problem(graph, Objective.Cpm(), rules), "not cpm");
        PartitionConstraints[] others =
        [
            PartitionConstraints.None, rules with { MustLink = [(0, 1)] }, rules with { CannotLink = [(7, 8)] },
            rules with { FixedGroups = [[4], [5, 6]] }, rules with { MinCommunities = 2 },
            rules with { MaxCommunities = 9 }, rules with { MinSize = 2 }, rules with { MaxSize = 9 },
            rules with { MinWeight = 2 }, rules with { MaxWeight = 9 }, rules with { MaxCommunities = 3, Balance = 0.5 },
            rules with { NodeWeights = [.. Enumerable.Range(1, 12).Select(node => node / 10.0)], MaxWeight = 5 },
            rules with { Connected = true },
        ];
        Assert.All(others, other => AssertRefused(new Problem(graph, null, other), "other constraints"));

        // A new kind of rule must join the list above, and the checkpoint's format.
        Assert.Equal(others.Length, typeof(PartitionConstraints).GetProperties().Length);
        var reordered = rules with { MustLink = [(3, 2), (0, 1)], FixedGroups = [[6], [5, 4]] };
        Assert.True(Solver.Solve(new Problem(graph, null, reordered), Options).Resumed);
    }

    [Fact]
    public void ATaskWithoutTheGraphReadsTheSameWeightsAndAdjacency()
    {
        foreach (var problem in Enumerable.Range(1, 40).Where(seed => seed % 7 > 0).Select(seed => WeightedProblems.Any(seed, 6)))
        {
            using var bytes = new MemoryStream();
            new BinaryWriter(bytes).WriteRules(problem.Constraints);
            bytes.Position = 0;

            var shared = new Problem(problem.Weights, new BinaryReader(bytes).ReadRules());

            Assert.True(shared.Constraints.IsSameAs(problem.Constraints));
            Assert.Equal(Demands.Of(problem.Constraints).Size, Demands.Of(shared.Constraints).Size);
            Assert.Equal(Enumeration.Optimum(problem), Enumeration.Optimum(shared));
        }
    }

    [Fact]
    public void OtherModesAreAnotherProblem()
    {
        var graph = Graph.FromEdges(4, [new(0, 1), new(2, 3)]);
        Solver.Solve(new Problem(graph.WithModes([0, 1, 0, 1]), Objective.Barber()), Options);

        AssertRefused(new Problem(graph.WithModes([0, 1, 1, 0]), Objective.Barber()), "another null model");
    }

    [Fact]
    public void AnyDamageIsRefused()
    {
        Assert.Contains(Enumerable.Range(0, 100), _ => Piece(Branching, Options, drops: 8).Proof is not null);

        foreach (var path in Directory.GetFiles(Folder, "*.proof").Append(State))
        {
            var bytes = File.ReadAllBytes(path);
            foreach (var at in new[] { 0, 25, 60, bytes.Length / 2, bytes.Length - 1 })
            {
                File.WriteAllBytes(path, [.. bytes[..at], (byte)~bytes[at], .. bytes[(at + 1)..]]);
                AssertRefused(Branching, "is damaged");
                File.WriteAllBytes(path, bytes[..at]);
                AssertRefused(Branching, "is damaged");
            }

            File.Delete(path);
            AssertRefused(Branching, "is missing");
            File.WriteAllBytes(path, bytes);
        }

        Assert.True(Piece(Branching, Options, drops: 1).Resumed);
    }

    [Fact]
    public void ALaterVersionOneInUseAndAFileAreRefused()
    {
        Piece(Branching, Options, drops: 3);
        using (Checkpoint.TryLock(Folder))
        {
            Assert.Contains("in use", Assert.Throws<InputException>(() => Solver.Solve(Branching, Options)).Message);
        }

        var bytes = File.ReadAllBytes(State);
        bytes["qmax-checkpoint\n".Length] = 3;
        File.WriteAllBytes(State, bytes);
        AssertRefused(Branching, "format version 3 needs a later release");
        AssertRefused(Branching, "this is a file", Options with { Checkpoint = State });
        AssertRefused(Branching, "leiden keeps no checkpoint: use auto", Options with { Method = "leiden" });
        Assert.Throws<InputException>(() => Solver.FindAlternatives(Branching, null, Options));
    }

    [Fact]
    public void AFailedSaveKeepsTheLastOneAndTheResult()
    {
        var first = Piece(Branching, Options, drops: 4);
        var saved = File.ReadAllBytes(State);
        Directory.CreateDirectory(State + ".new");

        var second = Solver.Solve(Branching, Options with { Certify = true });

        Assert.True(second.Certificate.Verify(Branching.Graph).IsExact);
        Assert.Contains(second.SaveFailure, second.Notes);
        Assert.Equal(saved, File.ReadAllBytes(State));
        Directory.Delete(State + ".new");
        Assert.Equal(first.Bound, Solver.Solve(Branching, Options with { TimeLimit = TimeSpan.Zero }).Bound);
        Assert.Equal(first.Proof is null, Directory.GetFiles(Folder, "*.proof").Length == 0);
    }

    /// <summary>The folder Version1 was written by release 0.2.0. Never write it again: users hold such folders.</summary>
    [Theory]
    [InlineData("free")]
    [InlineData("binding")]
    public void AVersion1CheckpointGoesOnToItsProof(string rules)
    {
        var samples = Path.Combine(Repository.Root, "tests", "Solvers", "Search", "Checkpoints", "Version1");
        Directory.CreateDirectory(Folder);
        foreach (var file in Directory.GetFiles(Path.Combine(samples, rules)))
        {
            File.Copy(file, Path.Combine(Folder, Path.GetFileName(file)));
        }

        var graph = GraphFile.Read(Path.Combine(samples, "weights.csv")).Graph;
        var problem = new Problem(graph, Objective.Pairs(), new() { CannotLink = rules == "binding" ? [(3, 5)] : [] });
        var stored = Solver.Solve(problem, Options with { TimeLimit = TimeSpan.Zero });
        var finished = Solver.Solve(problem, Options with { Certify = true });

        Assert.True(stored.Proof is TreeProgress { OpenNodes: > 1, DoneNodes: > 1 });
        Assert.True(finished.Certificate.Verify(graph).IsExact);
    }

    /// <summary>A solve that is interrupted once its bound has fallen so many times.</summary>
    private static SolveResult Piece(Problem problem, SolveOptions options, int drops)
    {
        using var stop = new CancellationTokenSource();
        HashSet<double> bounds = [];
        var listener = new Listener(point =>
        {
            if (point.Bound is { } bound && bounds.Add(bound) && bounds.Count >= drops)
            {
                stop.Cancel();
            }
        });
        return Solver.Solve(problem, options, listener, stop.Token);
    }

    private void AssertRefused(Problem problem, string cause, SolveOptions options = null)
    {
        var before = Contents();
        var refusal = Assert.Throws<InputException>(() => Solver.Solve(problem, options ?? Options));
        Assert.Contains(cause, refusal.Message, StringComparison.Ordinal);
        Assert.Equal(before, Contents());

        Dictionary<string, byte[]> Contents() => Directory.GetFiles(Folder).ToDictionary(path => path, File.ReadAllBytes);
    }
}
