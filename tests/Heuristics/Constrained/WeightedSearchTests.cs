using Qmax.Heuristics;
using Qmax.Heuristics.Constrained;
using Qmax.Heuristics.Multilevel;
using Qmax.Tests.Heuristics.Multilevel;
using Qmax.Tests.Support;

namespace Qmax.Tests.Heuristics.Constrained;

public class WeightedSearchTests
{
    private static readonly SolveOptions Unhurried = new() { Threads = 1, TimeLimit = TimeSpan.MaxValue };

    [Theory]
    [InlineData("leiden", 400, 10)]
    [InlineData("memetic", 120, 0)]
    public void AgreesWithEnumeration(string method, int problems, int mostMisses)
    {
        List<int> missed = [];
        for (var seed = 0; seed < problems; seed++)
        {
            var problem = WeightedProblems.Any(seed, 7);
            var result = Heuristic.Solve(problem, Unhurried with { Method = method, Seed = seed, Iterations = 2 });
            var optimum = WeightedProblems.Optimum(problem);
            Assert.True(optimum is null || result.Status != SolveStatus.Infeasible, $"seed {seed}");
            Assert.True(result.Partition is null || WeightedProblems.Obeys(problem, [.. result.Partition.Membership]), $"seed {seed}");
            if (optimum is not null && !(result.Value > optimum - 1e-9))
            {
                missed.Add(result.Value is null ? -seed : seed);
            }
        }

        Assert.True(missed.Count <= mostMisses, string.Join(' ', missed));
    }

    [Fact]
    public void EachOfferedMoveChangesTheViolationByItsHarm()
    {
        var moves = 0;
        for (var seed = 0; seed < 400; seed++)
        {
            var problem = WeightedProblems.Any(seed, 12);
            if (Conflicts.Find(problem) is not null)
            {
                continue;
            }

            var (blocks, rng) = (Blocks.Of(problem), new Rng(seed));
            var placement = new ConstrainedSearch(blocks, rng).Start(RandomWeights.Labels(seed, blocks.Count));
            for (var step = 0; step < 20; step++)
            {
                var block = rng.Next(blocks.Count);
                if (placement.BestMove(block, rng.NextDouble()).Target is >= 0 and var target)
                {
                    // A move may mend a tie by luck.
                    var expected = placement.Violation + placement.Harm(target);
                    placement.Move(block, target);
                    Assert.InRange(placement.Violation, blocks.Ties is null ? expected : 0, expected);
                    Assert.Equal(WeightedProblems.Obeys(problem, blocks.Project(placement.Labels)), placement.IsFeasible);
                    moves++;
                }
            }
        }

        Assert.True(moves > 1000);
    }

    /// <summary>Squares of nine are planted to balance exactly. The larger grid is mended region by region.</summary>
    [Theory]
    [InlineData(6, 0)]
    [InlineData(15, 0.002)]
    public void ThePoolFindsDistrictsThatNoWalkMeetsAtOnce(int side, double balance)
    {
        var random = new Random(side);
        var weights = new double[side * side];
        foreach (var square in Enumerable.Range(0, weights.Length).GroupBy(node => (node / side / 3, node % side / 3)))
        {
            square.Skip(1).ToList().ForEach(node => weights[node] = random.Next(800_000, 1_000_000));
            weights[square.First()] = 8_100_000 - square.Sum(node => weights[node]);
        }

        var rules = new PartitionConstraints { NodeWeights = weights, MaxCommunities = side * side / 9, Balance = balance, Connected = true };
        var problem = new Problem(Grid(side), Objective.Cut(), rules);
        var search = new PoolSearch(Blocks.Of(problem), new Rng(1));

        var found = Enumerable.Range(0, 100).Select(_ => search.Step(null, default)).First(labels => labels is not null);

        Assert.True(WeightedProblems.Obeys(problem, found));
        Assert.InRange(problem.Weights.Value(found), -2 * side * ((side / 3) - 1) * 1.5, 0);
    }

    // Nine squares of a grid of 120 by 120 cut 480 edges.
    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void LeidenBalancesALargeMap(bool isConnected)
    {
        double[] weights = [.. Enumerable.Range(0, 120 * 120).Select(node => node * 7 % 11 / 4.0)];
        var rules = new PartitionConstraints
        {
            NodeWeights = weights,
            MaxCommunities = 9,
            Balance = 0.01,
            Connected = isConnected,
            MustLink = [(0, 3000)],
            CannotLink = [(5000, 5001)],
        };

        var result = Heuristic.Solve(new Problem(Grid(120), Objective.Cut(), rules), Unhurried with { Method = "leiden" });

        Assert.InRange(result.Value.Value, -1.5 * 480, 0);
    }

    /// <summary>All but one community can hold nearly every node, so the last is left far too small.</summary>
    [Fact]
    public void LeidenFillsACommunityThatItCannotSpare()
    {
        var rules = new PartitionConstraints { MaxCommunities = 36, Balance = 0.03 };

        var result = Heuristic.Solve(new Problem(Grid(120), Objective.Cut(), rules), Unhurried with { Method = "leiden" });

        Assert.InRange(result.Value.Value, -1.5 * 2 * 5 * 120, 0);
    }

    [Theory]
    [InlineData(1L)]
    [InlineData(1L << 40)]
    public void WhatKeepsLeidensLimitKeepsTheCapacity(long scale)
    {
        long[] loads = [0, 0, 3 * scale, (2 * scale) + 1, scale, 0, 4 * scale];
        var limit = SizeLimit.Of(new Capacity(loads, 0, 5 * scale));

        Assert.All(limit.Sizes, size => Assert.InRange(size, 1, limit.MaxSize));
        Assert.All(Enumerable.Range(0, 1 << loads.Length), set =>
        {
            int[] members = [.. Enumerable.Range(0, loads.Length).Where(node => ((set >> node) & 1) == 1)];
            var (fits, load) = (members.Sum(node => (long)limit.Sizes[node]) <= limit.MaxSize, members.Sum(node => loads[node]));
            Assert.True(load == 5 * scale && scale > 1 || fits == load <= 5 * scale);
        });
    }

    private static Graph Grid(int side) => Graph.FromEdges(side * side, [.. Enumerable.Range(0, side * (side - 1)).SelectMany(
        at => new Edge[] { new(at, at + side), new(at + (at / (side - 1)), at + (at / (side - 1)) + 1) })]);
}
