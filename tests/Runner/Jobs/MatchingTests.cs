using System.Text.Json;

namespace Qmax.Tests.Runner.Jobs;

/// <summary>Probabilities of a match, and the weight of the pairs that are not listed.</summary>
public sealed class MatchingTests : IDisposable
{
    private const string Scores = "left,right,probability\na,b,0.9\nb,c,0.8\na,c,0.6\nc,d,0.7\nb,d,0.1\nd,e,0.95\n";

    private static readonly double Best = Math.Log(9 * 4 * 1.5 * 19);

    private readonly Scratch _scratch = new();

    private string Certificate => _scratch.PathOf("proof.cert");

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData(Scores)]
    [InlineData(Scores + "b,a,0.9\nc,d,0.7\ne,e,1\n")]
    [InlineData("id_l,id_r,match_weight,match_probability\na,b,3.2,.9\nb,c,2,.8\na,c,.6,.6\nc,d,1.2,.7\nb,d,-3.2,.1\nd,e,4.2,.95\n")]
    [InlineData("Records,,Scores\n" + Scores)]
    [InlineData("left;right;p\na;b;0,9\nb;c;0,8\na;c;0,6\nc;d;0,7\nb;d;0,1\nd;e;0,95\n")]
    [InlineData(",a,b,c,d,e\na,1,.9,.6,0,0\nb,.9,1,.8,.1,0\nc,.6,.8,1,.7,0\nd,0,.1,.7,1,.95\ne,0,0,0,.95,1\n")]
    [InlineData(",a,b,c,d,e\na,0,.9,.6,0,0\nb,0,0,.8,.1,0\nc,0,0,0,.7,0\nd,0,0,0,0,.95\ne,0,0,0,0,0\n")]
    public void EachPairCountsOnceAsItsLogOdds(string table)
    {
        var file = _scratch.Write("scores.csv", table);

        var solved = Solve(file, "--probabilities", "--certificate", Certificate);

        Assert.Equal("pairs", solved.GetProperty("objective").GetString());
        Assert.Equal(Best, solved.GetProperty("value").GetDouble(), 1e-12);
        Assert.True(Cli.Run("verify", file, Certificate, "--probabilities", "--json").Json.GetProperty("optimal").GetBoolean());
        Assert.NotEqual(0, Cli.Run("verify", file, Certificate).ExitCode);
    }

    [Theory]
    [InlineData("a,b,1\nb,c,0.999\na,c,0\n", "a", "c")]
    [InlineData(",a,b,c\na,1,1,0\nb,1,1,0.999\nc,0,0.999,1\n", "a", "c")]
    [InlineData("a,b,1\nb,c,1\na,c,1\nc,d,1\na,d,0\nb,d,1e-300\n", "a", "d")]
    public void CertaintyOutweighsAnyOtherPair(string table, string first, string second)
    {
        var membership = Solve(_scratch.Write("scores.csv", table), "--probabilities", "--no-loops").GetProperty("membership");

        Assert.Equal(membership.GetProperty("a").GetInt32(), membership.GetProperty("b").GetInt32());
        Assert.NotEqual(membership.GetProperty(first).GetInt32(), membership.GetProperty(second).GetInt32());
    }

    [Theory]
    [InlineData(Scores, "--objective pairs", "give --probabilities")]
    [InlineData(Scores, "--objective pairs --method leiden", "give --probabilities")]
    [InlineData(Scores, "--objective pairs --min-size 2 --max-communities 2", "give --probabilities")]
    [InlineData("a,b\nb,c\n", "--probabilities", "needs a column of probabilities")]
    [InlineData(Scores + "a,e,1.5\n", "--probabilities", "line 8: --probabilities needs weights from 0 to 1, not 1.5")]
    [InlineData(Scores + "a,e,-0.5\n", "--probabilities", "not -0.5")]
    [InlineData(Scores + "b,a,0.5\n", "--probabilities", "have two probabilities")]
    [InlineData(Scores, "--probabilities --objective newman", "gives the objective pairs")]
    [InlineData(Scores, "--probabilities --resolution 2", "has no resolution")]
    [InlineData(Scores, "--probabilities --unweighted", "exclude each other")]
    [InlineData(Scores, "--missing -1", "--missing needs --objective pairs")]
    [InlineData(Scores, "--probabilities --missing 1", "at most 0")]
    [InlineData(Scores, "--probabilities --missing -1e9", "-10 is enough to keep a pair apart")]
    [InlineData("a,b,20\nb,c,30\n", "--objective pairs --missing -1e18", "-100 is enough to keep a pair apart")]
    [InlineData("a,b,2.5\nb,c,3\nc,d,-1e18\n", "--objective pairs --missing -1", "drowns the others")]
    public void WhatWouldMisleadIsRefused(string table, string options, string cause)
    {
        var run = Cli.Run(["solve", _scratch.Write("scores.csv", table), .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--max-size 3 --warm-start louvain", 3.25)]
    [InlineData("--missing -2", 3.25)]
    public void WeightsBelowOneAreTakenWhereSomethingKeepsNodesApart(string options, double value)
    {
        var solved = Solve([_scratch.Write("scores.csv", Scores), "--objective", "pairs", .. options.Split(' ')]);

        Assert.Equal(value, solved.GetProperty("value").GetDouble(), 1e-12);
    }

    [Theory]
    [InlineData("a,b,2\nb,c,3\n", "-1e9", 3)]
    [InlineData("a,b,2.718281828459045\nb,c,3.141592653589793\n", "-1e4", Math.PI)]
    public void AGreatMissingWeightIsTakenWhileTheOthersSurviveIt(string table, string missing, double value)
    {
        var solved = Solve(_scratch.Write("pairs.csv", table), "--objective", "pairs", "--missing", missing);

        Assert.Equal(value, solved.GetProperty("value").GetDouble(), 1e-9);
    }

    [Theory]
    [InlineData("a,b,2\nb,c,2\n", "--objective pairs", 2)]
    [InlineData("a,b,2\nb,c,2\na,c,0\n", "--objective pairs", 1)]
    [InlineData("a,b,0.8\nb,c,0.8\n", "--probabilities", 2)]
    [InlineData("a,b,0.8\nb,c,0.8\na,c,0.5\n", "--probabilities", 1)]
    public void APairThatIsListedWithoutWeightIsNotMissing(string table, string options, int communities)
    {
        var file = _scratch.Write("pairs.csv", table);
        string[] reading = options == "--probabilities" ? [options] : [];

        var solved = Solve([file, .. options.Split(' '), "--missing", "-3", "--certificate", Certificate]);

        Assert.Equal(communities, solved.GetProperty("communities").GetInt32());
        Assert.Equal(-3, solved.GetProperty("problem").GetProperty("missing").GetDouble());
        Assert.Contains("with --missing -3", Cli.Run(["verify", file, Certificate, .. reading]).Out, StringComparison.Ordinal);
        Assert.Equal(0, Cli.Run(["verify", file, Certificate, .. reading, "--missing", "-3"]).ExitCode);
        Assert.Equal(1, Cli.Run(["verify", file, Certificate, .. reading, "--objective", "pairs"]).ExitCode);
    }

    [Fact]
    public void KnownMatchesDoNotLetProbabilitiesPassAsWeights()
    {
        var known = _scratch.Write("known.csv", "kind,a,b\nmust-link,a,b\n");

        var run = Cli.Run("solve", _scratch.Write("scores.csv", Scores), "--objective", "pairs", "--constraints", known);

        Assert.Contains("give --probabilities", run.Error, StringComparison.Ordinal);
    }

    [Fact]
    public void PairsThatAreAllCertainAreProbabilitiesToo() => Assert.Equal(
        80, Solve(_scratch.Write("scores.csv", "a,b,1\nb,c,1\n"), "--probabilities").GetProperty("value").GetDouble());

    [Fact]
    public void AResultIsScoredUnderItsOwnProblem()
    {
        var file = _scratch.Write("scores.csv", Scores);
        var solved = Solve(file, "--probabilities", "--missing", "-0.1");

        var scored = Cli.Run("score", file, _scratch.Write("result.json", solved.GetRawText()), "--json");

        Assert.Equal(solved.GetProperty("value").GetDouble(), scored.Json.GetProperty("value").GetDouble(), 1e-12);
    }

    private static JsonElement Solve(params string[] arguments)
    {
        var run = Cli.Run(["solve", .. arguments, "--json"]);
        Assert.True(run.ExitCode == 0, run.Error);
        Assert.Equal("optimal", run.Json.GetProperty("status").GetString());
        return run.Json;
    }
}
