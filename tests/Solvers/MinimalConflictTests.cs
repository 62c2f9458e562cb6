using Qmax.Solvers;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers;

public class MinimalConflictTests
{
    private static readonly SolveOptions Unhurried = new() { Threads = 1, TimeLimit = TimeSpan.MaxValue };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheConflictIsInfeasibleAndEachOfItsRulesIsNeeded(bool isWeighted)
    {
        var (conflicts, narrowed) = (0, 0);
        for (var seed = 0; seed < 150; seed++)
        {
            var problem = isWeighted ? WeightedProblems.Any(seed, 6) : RandomProblems.Constrained(seed, 6);
            if (WeightedProblems.Optimum(problem) is not null)
            {
                continue;
            }

            var result = Solver.Solve(problem, Unhurried);
            var all = problem.Constraints.Clauses(node => problem.Graph.Names[node]).ToList();
            var named = all.Where(clause => result.Conflict.Contains(clause.Text)).DistinctBy(clause => clause.Text).ToList();
            Assert.True(result.IsConflictMinimal && named.Count == result.Conflict.Count, $"seed {seed}");
            Assert.False(IsFeasible(named), $"seed {seed}");
            Assert.All(named, clause => Assert.True(IsFeasible(named.Except([clause])), $"seed {seed}: {clause.Text}"));
            (conflicts, narrowed) = (conflicts + 1, narrowed + (named.Count < all.Count ? 1 : 0));

            bool IsFeasible(IEnumerable<Clause> clauses) =>
                WeightedProblems.Optimum(problem.WithRules(problem.Constraints.Only(clauses))) is not null;
        }

        Assert.InRange(narrowed, 30, conflicts);
    }

    [Theory]
    [InlineData("auto")]
    [InlineData("leiden")]
    public void ItNamesSinglePairsAmongMany(string method)
    {
        var rules = new PartitionConstraints
        {
            MustLink = [(10, 11), (0, 1), (12, 13), (1, 2)],
            CannotLink = [.. Enumerable.Range(20, 19).Select(node => (node, node + 1)), (2, 0)],
            FixedGroups = [[5, 6], [7]],
            MaxSize = 30,
            MinCommunities = 2,
        };

        var result = Solver.Solve(new Problem(RandomGraphs.Uniform(1, 40, 0.2), null, rules), Unhurried with { Method = method });

        Assert.Equal(["must-link '0' '1'", "must-link '1' '2'", "cannot-link '2' '0'"], result.Conflict);
        Assert.True(result.IsConflictMinimal);
    }

    [Fact]
    public void WithoutTimeItSaysThatASmallerOneMayExist()
    {
        var problem = new Problem(RandomGraphs.Uniform(1, 9, 0.4), null, new() { MinSize = 3, MaxSize = 2, MinCommunities = 2 });
        var unexplained = new SolveResult { Method = "auto", Status = SolveStatus.Infeasible, StopReason = StopReason.Proven };

        var result = MinimalConflict.Explain(unexplained, problem, TimeSpan.Zero, (_, _) => SolveStatus.Unknown, default);

        Assert.Equal(["min-communities 2", "min-size 3", "max-size 2"], result.Conflict);
        Assert.False(result.IsConflictMinimal);
        Assert.Contains("a smaller conflict may exist", result.Notes[0]);
    }
}
