using Qmax.Models.Formats;

namespace Qmax.Tests.Models.Objectives;

public class KarateTableTests
{
    [Theory]
    [InlineData("newman", 0.358235, 0.371466, 0.371795)]
    [InlineData("blue", 0.374126, 0.387238, 0.386946)]
    [InlineData("gaussian-local", 0.374126, 0.387116, 0.386946)]
    [InlineData("bernoulli", 0.391845, 0.405102, 0.405574)]
    public void TheClubSplitAndItsNeighboursScoreAsTabulated(string objective, double split, double nineMoved, double nineAndTenMoved)
    {
        var problem = new Problem(GraphFile.Read(Repository.Instance("karate.gml")).Graph, Objective.FromName(objective));
        int[] side = [1, 2, 3, 4, 5, 6, 7, 8, 11, 12, 13, 14, 17, 18, 20, 22];

        Assert.Equal(split, Score([.. side, 9]), 5e-7);
        Assert.Equal(nineMoved, Score(side), 5e-7);
        Assert.Equal(nineAndTenMoved, Score([.. side, 10]), 5e-7);

        double Score(int[] members) => problem.Score(new Partition([.. problem.Graph.Names.Select(name => members.Any(member => $"{member}" == name) ? 1 : 0)]));
    }
}
