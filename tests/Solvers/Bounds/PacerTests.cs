using Qmax.Solvers.Bounds;
using static Qmax.Tests.Support.CompleteWeights;

namespace Qmax.Tests.Solvers.Bounds;

public sealed class PacerTests
{
    [Fact]
    public void ALargeProblemSearchesHardestWhereItsSolutionMakesTheGap()
    {
        var pacer = LargePacer();
        var early = After(gap: 500, excess: 400);
        var falling = After(gap: 8, excess: 7);
        var deep = After(gap: 8, excess: 6.9);
        var closing = After(gap: 1, excess: 0);

        Assert.True(early.Steps < deep.Steps && deep.Steps < closing.Steps);
        Assert.True(deep.KickShare > early.KickShare && early.KickShare > falling.KickShare);

        Pace After(double gap, double excess)
        {
            pacer.Record(gap, excess, balance: 0.3);
            return pacer.Next(gap);
        }
    }

    [Fact]
    public void ABetterIncumbentIsNoFallOfTheSolution()
    {
        var pacer = LargePacer();
        pacer.Record(gap: 12, excess: 11, balance: 0.3);
        pacer.RaiseCutoff(4);
        pacer.Record(gap: 8, excess: 6.9, balance: 0.3);
        Assert.Equal(Pace.Deep.KickShare, pacer.Next(gap: 8).KickShare);
    }

    [Theory]
    [InlineData(double.PositiveInfinity)]
    [InlineData(5)]
    public void StepsGrowWhileOnlyTheSolutionTravelsAndShrinkAgain(double balance)
    {
        var pacer = LargePacer();
        var first = StepAfter(pacer, rounds: 0, balance);
        Assert.InRange(StepAfter(pacer, rounds: 20, balance) / first, 100, 200);
        Assert.InRange(StepAfter(pacer, rounds: 20, balance: 0.01) / first, 1, 2);
    }

    [Fact]
    public void AChildOfASmallGapStartsWithLongSteps()
    {
        var (root, child) = (LargePacer(), LargePacer());
        root.Expect(gap: 500);
        child.Expect(gap: 0.01);
        Assert.True(StepAfter(child, rounds: 0, balance: 0) > 10 * StepAfter(root, rounds: 0, balance: 0));
    }

    [Fact]
    public void DoublePrecisionBeginsWhenAFineGapStopsHalving()
    {
        var pacer = LargePacer();
        double[] gaps = [1, 1, 1e-4, 1e-5, 0.9e-5, 1e-7];
        var needs = gaps.Select(gap =>
        {
            pacer.Record(gap, excess: 0, balance: 1);
            return pacer.NeedsDoubles;
        });
        Assert.Equal([false, false, false, false, true, true], needs.ToArray());
    }

    private static double StepAfter(Pacer pacer, int rounds, double balance)
    {
        for (var round = 0; round < rounds; round++)
        {
            pacer.Record(gap: 1, excess: 0, balance);
        }

        return pacer.Next(gap: 1).StepSize;
    }

    private static Pacer LargePacer()
    {
        var weights = Dense(250, (a, b) => b - a < 5 ? 1 : -1);
        var problem = new Subproblem(weights, Labels.Singletons(250), CommunityLimits.None);
        return new Pacer(problem, attraction: 990, attractingPairs: 990);
    }
}
