using Qmax.Heuristics;
using Qmax.Tests.Heuristics.Multilevel;

namespace Qmax.Tests.Heuristics.Louvain;

public class LouvainMethodTests
{
    [Fact]
    public void LevelsNestRiseInValueAndEndInTheResult()
    {
        for (var seed = 0; seed < 60; seed++)
        {
            var problem = new Problem(PlantedGraphs.Make(seed, 400, groupSize: 10, edgesPerNode: 2, mixing: 0.3, directed: seed % 2 == 0));
            var result = Heuristic.Solve(problem, new SolveOptions { Method = "louvain", Seed = seed, Restarts = 1 + (seed % 3) });
            Assert.True(result.Levels.Count > 1);
            Assert.Equal(result.Partition!.Membership.ToArray(), result.Levels[^1].Membership.ToArray());
            foreach (var (fine, coarse) in result.Levels.Zip(result.Levels.Skip(1)))
            {
                Assert.True(problem.Score(fine) < problem.Score(coarse));
                Assert.Equal(fine.Membership.ToArray().Distinct().Count(), fine.Membership.ToArray().Zip(coarse.Membership.ToArray()).Distinct().Count());
            }
        }
    }
}
