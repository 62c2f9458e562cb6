using Qmax.Solvers.Bounds;
using Qmax.Tests.Support;
using static Qmax.Tests.Support.CompleteWeights;

namespace Qmax.Tests.Solvers.Bounds;

public sealed class RelaxationTests
{
    [Theory]
    [InlineData(false, 1)]
    [InlineData(true, 1)]
    [InlineData(false, 1e-60)]
    [InlineData(false, 1e60)]
    public void BoundsHoldAndCloseInEitherPrecision(bool isDouble, double factor)
    {
        var closed = 0;
        for (var seed = 0; seed < 20; seed++)
        {
            // One pair is forbidden by a weight beyond the range of single precision.
            var random = new Random(seed);
            var weights = Dense(8, (a, b) => factor * (a + b == 1 ? -1e45 : random.Next(-9, 10)));
            var optimum = Enumeration.RawOptimum(weights);
            var relaxation = Relax(weights, Labels.Singletons(8));
            relaxation.Cutoff = isDouble ? optimum : double.NegativeInfinity;

            var lowest = Enumerable.Range(0, 80).Min(_ => relaxation.Round(0, 1, default));
            Assert.True(lowest >= optimum, $"seed {seed}: {lowest} is below {optimum}");
            closed += lowest < optimum + ((isDouble ? 1e-10 : 0.01) * factor) ? 1 : 0;
        }

        Assert.True(closed >= 16, $"only {closed} closed");
    }

    [Fact]
    public void DenseNoisyCliquesCloseInFewRounds()
    {
        var random = new Random(1);
        var planted = Enumerable.Range(0, 240).Select(node => node % 3).ToArray();
        var weights = Dense(240, (a, b) => (planted[a] == planted[b]) == (random.NextDouble() > 0.2) ? 1 : -1);
        var relaxation = Relax(weights, planted);
        relaxation.Cutoff = weights.RawValue(planted) + 1;
        Assert.Contains(Enumerable.Range(0, 15), _ => relaxation.Round(0.1, 1, default) < relaxation.Cutoff);
    }

    [Fact]
    public void ALargeSparseProblemClosesOnAnyNumberOfThreads()
    {
        // The planted groups are its best communities. It has enough pairs to be shared, sorted and fetched ahead.
        var planted = Enumerable.Range(0, 600).Select(node => node / 60).ToArray();
        var random = new Random(1);
        var edges = Pairs(600).Where(pair => random.NextDouble() < (planted[pair.A] == planted[pair.B] ? 0.2 : 0.004));
        var weights = Objective.Newman().Weigh(Graph.FromEdges(600, [.. edges.Select(e => new Edge(e.A, e.B))]));
        var value = weights.RawValue(planted);
        foreach (var threads in new[] { 1, 3 })
        {
            var relaxation = Relax(weights, planted);
            relaxation.Cutoff = value + (1e-4 * weights.Unit());
            var bounds = Enumerable.Range(0, 60).Select(_ => relaxation.Round(0, threads, default));
            Assert.InRange(bounds.FirstOrDefault(bound => bound < relaxation.Cutoff), value, relaxation.Cutoff);
            Assert.InRange(relaxation.Variables.Count, 60_000, int.MaxValue);
        }
    }

    private static Relaxation Relax(PairWeights weights, int[] start)
    {
        var problem = new Subproblem(weights, Labels.Singletons(weights.NodeCount), CommunityLimits.None);
        var relaxation = new Relaxation(problem, start, memory: 1L << 30, new Rng(1));
        relaxation.StartFrom(start);
        return relaxation;
    }
}
