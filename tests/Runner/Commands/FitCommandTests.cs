using Qmax.Models.Formats;

namespace Qmax.Tests.Runner.Commands;

public sealed class FitCommandTests : IDisposable
{
    private const string Bowtie = "a b\nb c\na c\n=d e\ne f\n=d f\nc =d\n";

    private readonly Scratch _scratch = new();

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("em")]
    [InlineData("bigclam")]
    public void MembershipCoverAndStrengthsAgree(string model)
    {
        var json = Cli.Run("fit", Repository.Instance("karate.gml"), "--model", model, "--communities", "2", "--json").Json;

        var membership = json.GetProperty("membership").EnumerateObject().ToDictionary(node => node.Name, node => node.Value.GetInt32());
        var cover = json.GetProperty("cover").EnumerateArray().Select(members => members.EnumerateArray().Select(name => name.GetString()).ToList()).ToList();
        Assert.Equal((34, 2), (membership.Count, cover.Count));
        Assert.NotEqual(membership["1"], membership["34"]);
        Assert.All(membership, node => Assert.Contains(node.Key, cover[node.Value]));
        Assert.Equal($"{membership["1"]}", json.GetProperty("strengths").GetProperty("1").EnumerateObject().MaxBy(entry => entry.Value.GetDouble()).Name);
        Assert.InRange(json.GetProperty("logLikelihood").GetDouble(), -600, -80);
    }

    [Fact]
    public void TheCoverIsWrittenWithNamesAsText()
    {
        var run = Cli.Run("fit", _scratch.Write("graph.txt", Bowtie), "--model", "bigclam", "--communities", "2", "--output", _scratch.PathOf("cover.csv"));

        var lines = File.ReadAllLines(_scratch.PathOf("cover.csv"));
        Assert.Contains("log-likelihood", run.Out, StringComparison.Ordinal);
        Assert.Equal(["node", "a", "b", "c", "'=d", "e", "f"], lines.Select(line => line.Split(',')[0]).Distinct());
        Assert.Equal(lines.Length - 1, CoverFile.Read(_scratch.PathOf("cover.csv"), GraphFile.Read(_scratch.PathOf("graph.txt")).Graph).Sum(members => members.Length));
    }

    [Theory]
    [InlineData(Bowtie, "--model", "lda", "choose from em, bigclam")]
    [InlineData(Bowtie, "--communities", "0", "at least 1")]
    [InlineData(Bowtie, "--communities", "7", "at most the number of nodes, 6")]
    [InlineData(Bowtie, "--threshold", "NaN", "threshold")]
    [InlineData(Bowtie, "--time-limit", "-1", "time-limit")]
    [InlineData("a b -1\nb c -2\n", "--model", "em", "no edge of positive weight")]
    public void BadInputIsNamed(string graph, string option, string value, string cause)
    {
        var run = Cli.Run("fit", _scratch.Write("graph.txt", graph), option, value);

        Assert.Equal((2, ""), (run.ExitCode, run.Out));
        Assert.Contains(cause, run.Error, StringComparison.Ordinal);
    }
}
