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
}
