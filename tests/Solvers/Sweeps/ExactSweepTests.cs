using System.IO.Compression;
using System.Text.RegularExpressions;
using Qmax.Solvers;
using Qmax.Solvers.Sweeps;

namespace Qmax.Tests.Solvers.Sweeps;

public class ExactSweepTests
{
    private const double Tolerance = 1e-7;

    private static readonly SolveOptions Patient = new() { TimeLimit = TimeSpan.MaxValue, Threads = 1 };

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void RangesAgreeWithEnumeration(bool constrained)
    {
        foreach (var objective in Objective.Names.Where(RandomProblems.HasResolution))
        {
            for (var seed = 0; seed < 4; seed++)
            {
                var problem = RandomProblems.Any(seed + (50 * objective.Length), objective, constrained, maxNodes: 7);
                AssertExact(problem, seed % 2 == 0 ? 0 : 0.3, 4, certify: seed >= 2);
            }
        }

        for (var seed = 0; seed < 4; seed++)
        {
            AssertExact(RandomProblems.Layered(seed, constrained), 0.2, 5, certify: seed >= 2);
        }
    }

    [Fact]
    public void NoCertificateIsWrittenThatWouldLeaveOutThePriors()
    {
        var problem = new Problem(RandomGraphs.Uniform(1, 6, 0.7), Objective.BlueWithPriors(new BluePriors()));

        var error = Assert.Throws<InputException>(() => ExactSweep.Run(problem, 0.5, 2, Patient with { Certify = true }, null, default));

        Assert.Contains("no certificate for blue with priors", error.Message, StringComparison.Ordinal);
    }

    [Theory]
    [MemberData(nameof(SymmetricGraphs.Names), MemberType = typeof(SymmetricGraphs))]
    public void TiesGiveOneRange(string name)
    {
        AssertExact(new Problem(SymmetricGraphs.Named(name)), 0, 1e6);
        AssertExact(new Problem(SymmetricGraphs.Named(name), Objective.Cpm()), 0, 1);
    }

    [Fact]
    public void WithoutTimeTheBoundsStillHoldAndNothingFalseIsProven()
    {
        for (var seed = 0; seed < 10; seed++)
        {
            var problem = RandomProblems.Any(seed, "newman", maxNodes: 7);

            var result = Solver.Sweep(problem, 0.2, 5, Patient with { TimeLimit = TimeSpan.Zero, Certify = true });

            AssertCertified(problem, result);
            Assert.Equal(result.IsComplete ? StopReason.Proven : StopReason.TimeLimit, result.StopReason);
            Assert.All(result.Ranges, range =>
            {
                var middle = Enumeration.Optimum(At(problem, (range.From + range.To) / 2));
                Assert.True(middle <= ((range.BoundFrom + range.BoundTo) / 2) + Tolerance);
                Assert.True(!range.IsProven || middle <= ((range.ValueFrom + range.ValueTo) / 2) + Tolerance);
            });
        }
    }

    [Fact]
    public void ProofsFromOldRowsAgreeWithProofsFromNothing()
    {
        var problem = new Problem(RandomGraphs.Uniform(3, 22, 0.2));

        var result = Solver.Sweep(problem, 0.5, 3, Patient with { Threads = 2 });

        Assert.True(result.IsComplete);
        Assert.All(result.Ranges, range =>
            Assert.Equal(Solver.Solve(At(problem, range.To), Patient).Value!.Value, range.ValueTo, Tolerance));
    }

    [Fact]
    public void TheHullLiesBelowEveryChord()
    {
        var hull = new BoundHull();
        foreach (var (resolution, bound) in new[] { (0.0, 8.0), (4, 4), (1, 9), (2, 2), (4, 0) })
        {
            hull.Add(resolution, bound);
        }

        Assert.Equal([8.0, 5, 2, 1, 0], Enumerable.Range(0, 5).Select(resolution => hull.At(resolution)));
    }

    [Fact]
    public void ASweepThatIsStoppedHasProvenNeighbouringCorners()
    {
        var corners = Enumerable.Range(0, 101).Select(corner => (double)corner).ToList();
        var order = new CornerOrder(0, 100);
        List<double> proven = [];

        // Proofs grow harder with the resolution.
        while (proven.Count < 30 && order.Next([.. corners.Except(proven)], 1) is [var next])
        {
            order.Record(next, work: 100 + (long)next, isProven: true);
            proven.Add(next);
        }

        Assert.True(proven.Count(corner => proven.Contains(corner + 1)) >= 20);
        Assert.Superset(new HashSet<double> { 0, 100 }, proven.ToHashSet());
        Assert.Contains(proven, corner => corner is > 40 and < 70);
    }

    [Theory]
    [InlineData(@"(?s)(ranges \d+\nrange \S+) \d+ \d+", "$1 33 32", null)]
    [InlineData(@"(ranges \d+\nrange) \S+", "$1 1.4", "do not ascend")]
    [InlineData(@"range 1\.5 ", "range 1.6 ", "do not ascend")]
    [InlineData(@"range 1\.5 ", "range 1.49 ", "do not reach")]
    [InlineData(@"objective newman 1\.5", "objective signed 1.5", "different problems")]
    public void ASweepsCertificateProvesOnlyWhatHolds(string pattern, string replacement, string? failure)
    {
        using var scratch = new Scratch();
        var (karate, file) = (Repository.Instance("karate.gml"), scratch.PathOf("sweep.cert"));
        Cli.Run("sweep", karate, "--min-resolution", "0.5", "--max-resolution", "1.5", "--certificate", file);
        using var text = new StreamReader(new GZipStream(File.OpenRead(file), CompressionMode.Decompress));

        var forged = Cli.Run("verify", karate, scratch.Write("forged.cert", Regex.Replace(text.ReadToEnd(), pattern, replacement)), "--json").Json;

        Assert.True(Cli.Run("verify", karate, file, "--min-resolution", "0.5", "--json").Json.GetProperty("optimal").GetBoolean());
        Assert.Equal(1, Cli.Run("verify", karate, file, "--max-resolution", "2").ExitCode);
        Assert.Equal(1, Cli.Run("verify", karate, file, "--resolution", "1").ExitCode);
        Assert.False(forged.GetProperty("optimal").GetBoolean());
        Assert.Contains(failure ?? "none", forged.GetProperty("failure").GetString() ?? "none", StringComparison.Ordinal);
    }

    private static void AssertCertified(Problem problem, SweepResult result)
    {
        var verified = result.Certificate.Verify(problem.Graph);

        Assert.Null(verified.Failure);
        Assert.True(verified.HasRules(problem.Constraints));
        Assert.Equal(result.Ranges.Select(range => (range.From, range.To)), verified.Ranges.Select(range => (range.From, range.To)));
        Assert.All(result.Ranges.Zip(verified.Ranges), both => Assert.True(both.Second.Gap <= both.First.Gap * (1 + 1e-6)));
    }

    private static Problem At(Problem problem, double resolution) =>
        new(problem.Graph, problem.Objective.WithResolution(resolution), problem.Constraints);

    /// <summary>Optimal at both ends, and strictly better than its neighbours within, makes a range exact.</summary>
    private static void AssertExact(Problem problem, double from, double to, bool certify = false)
    {
        var result = Solver.Sweep(problem, from, to, Patient with { Certify = certify });

        Assert.True(result.IsComplete);
        if (Enumeration.Optimum(problem) is null)
        {
            Assert.Equal((SolveStatus.Infeasible, 0), (result.Status, result.Ranges.Count));
            return;
        }

        if (certify)
        {
            AssertCertified(problem, result);
        }

        var corners = result.Ranges.Select(range => range.From).Append(to);
        Assert.Equal(corners, result.Ranges.Select(range => range.To).Prepend(from));
        foreach (var (index, range) in result.Ranges.Index())
        {
            Assert.True(range.IsProven && range.From < range.To && problem.Constraints.Allows(range.Partition));
            foreach (var end in new[] { At(problem, range.From), At(problem, range.To) })
            {
                Assert.Equal(Enumeration.Optimum(end)!.Value, end.Score(range.Partition), Tolerance);
            }

            var far = At(problem, range.To);
            var before = index == 0 ? double.NegativeInfinity : far.Score(result.Ranges[index - 1].Partition);
            Assert.True(far.Score(range.Partition) > before + 1e-12);
        }
    }
}
