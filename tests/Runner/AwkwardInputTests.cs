using Qmax.Solvers;

namespace Qmax.Tests.Runner;

/// <summary>Small cases on which other tools have hung, crashed or given a wrong value, tried through the command line.</summary>
public sealed class AwkwardInputTests : IDisposable
{
    private const string Loop = "1 1\n1 2\n1 3\n1 4\n2 4\n3 5\n";
    private const string Ties = "0 1\n0 2\n0 5\n0 6\n1 2\n1 4\n2 3\n2 5\n2 6\n3 4\n";
    private readonly Scratch _scratch = new();

    public static TheoryData<string> Methods => [.. Solver.Methods];

    public void Dispose() => _scratch.Dispose();

    [Fact]
    public void ALoopCountsTwiceInItsDegree()
    {
        AssertOptimum(5.0 / 24, Solve(Loop));
        var together = Cli.Run("score", _scratch.Write("g.txt", Loop), _scratch.Write("p.csv", "1,0\n2,0\n3,0\n4,0\n5,0\n"), "--json");
        Assert.Equal(0, together.Json.GetProperty("value").GetDouble(), 12);
    }

    [Fact]
    public void TheOptimumMayBeNegative() => AssertOptimum(-0.42, Solve("0 1 8\n1 0 1\n1 2 1\n", "--directed", "--resolution", "2"));

    [Fact]
    public void TiesHaveTheirOptimum() => AssertOptimum(0.155, Solve(Ties));

    [Theory]
    [MemberData(nameof(Methods))]
    public void EveryMethodEndsOnTies(string method)
    {
        for (var seed = 0; seed < 5; seed++)
        {
            var result = Solve(Ties, "--method", method, "--seed", $"{seed}", "--threads", "1").Json;
            Assert.NotEqual("time-limit", result.GetProperty("stopReason").GetString());
            Assert.InRange(result.GetProperty("value").GetDouble(), -0.5, 0.155 + 1e-12);
        }
    }

    [Theory]
    [InlineData("1e-200")]
    [InlineData("1e-9")]
    [InlineData("0.1")]
    [InlineData("7e12")]
    [InlineData("1e200")]
    public void TheScaleOfTheWeightsChangesNothing(string weight) => AssertOptimum(0.155, Solve(Ties.Replace("\n", $" {weight}\n", StringComparison.Ordinal)));

    [Fact]
    public void AnEdgeOfWeightZeroKeepsItsNodes()
    {
        var run = Solve("a b 1\nb c 0\nd e 1\n");
        AssertOptimum(0.5, run);
        Assert.Equal(5, run.Json.GetProperty("membership").EnumerateObject().Count());
    }

    [Theory]
    [InlineData("*Vertices 3\n", "undefined")]
    [InlineData("1 2 0\n2 3 0\n", "undefined")]
    [InlineData("1 2 1\n2 3 nan\n", "g.txt: line 2")]
    public void WhatHasNoModularityIsRefused(string text, string cause) => AssertRefusal(cause, Solve(text));

    [Fact]
    public void AMissingFileIsNamed() => AssertRefusal("absent.gml: no such file", Cli.Run("solve", _scratch.PathOf("absent.gml")));

    [Theory]
    [InlineData("absent/p.csv", "its folder does not exist")]
    [InlineData("p.xlsx", "use .csv")]
    [InlineData("g.txt", "also the input")]
    public void ABadOutputIsRefusedBeforeTheSolve(string output, string cause)
    {
        var run = Solve(Ties, "--output", _scratch.PathOf(output));
        AssertRefusal(cause, run);
        Assert.DoesNotContain("Read ", run.Error);
    }

    [Fact]
    public void AMipRefusesAHugeGraphAndSaysWhatToUse()
    {
        var ring = string.Concat(Enumerable.Range(0, 30_000).Select(node => $"{node} {(node + 1) % 30_000}\n"));
        Assert.All(Solver.Methods.Where(method => method.EndsWith("-mip", StringComparison.Ordinal)), method => AssertRefusal("auto", Solve(ring, "--method", method)));
    }

    private static void AssertOptimum(double value, Cli run)
    {
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal("optimal", run.Json.GetProperty("status").GetString());
        Assert.Equal(value, run.Json.GetProperty("value").GetDouble(), 10);
    }

    private static void AssertRefusal(string cause, Cli run)
    {
        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(cause, run.Error.Trim().Split('\n')[^1]);
    }

    private Cli Solve(string text, params string[] options) => Cli.Run(["solve", _scratch.Write("g.txt", text), "--json", .. options]);
}
