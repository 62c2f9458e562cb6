using Qmax.Models.Formats;
using Qmax.Tests.Runner.Campaigns;

namespace Qmax.Tests.Runner.Jobs;

public sealed class NodeWeightTests : IDisposable
{
    private const string Edges = "a b\na c\nb c\nc d\nd e\nd f\ne f\n";
    private const string People = "node,weight\na,0.1\nb,0.2\nc,0.1\nd,0.1\ne,0.05\nf,0.05\n";
    private const string Metis = "4 3 11\n3 2 5\n1 1 5 3 1\n1 2 1 4 1\n1 3 1\n";

    private static readonly string[] Halves = ["--objective", "cut", "--max-communities", "2", "--balance", "0", "--connected"];

    private readonly Scratch _scratch = new();

    private string Triangles => _scratch.Write("edges.txt", Edges);

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [InlineData("node,weight\nb,2\na,1.5\nc,0\n")]
    [InlineData("a 1.5\nb 2\nc 0\n")]
    [InlineData("Census of 2020\nward;people\na;1,5\nb;2\nc;0\n")]
    [InlineData("weight,area,node\n1.5,7,a\n2,8,b\n0,9,c\n")]
    [InlineData(",0\na,1.5\nb,2\nc,0\n")]
    [InlineData("\"\",\"name\",\"people\"\n\"1\",\"a\",1.5\n\"2\",\"b\",2\n\"3\",\"c\",0\n")]
    [InlineData("people\n1.5\n2\n0\n")]
    [InlineData("1.5\n2\n0\n")]
    public void ATableIsReadAsPeopleSaveIt(string text) => Assert.Equal([1.5, 2, 0], Read(text));

    [Theory]
    [InlineData("node,weight\na,1\nb,-2\nc,0\n", "line 3: the node 'b' has the weight '-2'")]
    [InlineData("node,weight\na,many\nb,2\nc,0\n", "line 2: the node 'a' has the weight 'many'")]
    [InlineData("a,many\nb,2\nc,0\n", "line 1: the node 'a' has the weight 'many'")]
    [InlineData("node,weight\na,1\nb,inf\nc,0\n", "the node 'b' has the weight 'inf'")]
    [InlineData("node,weight\na,1\nb,\nc,0\n", "the node 'b' has no weight")]
    [InlineData("node,weight\na,1\nb,NA\nc,0\n", "the node 'b' has no weight")]
    [InlineData("node,weight\na,1\nb,2\n", "the node 'c' has no weight")]
    [InlineData("node,weight\na,1\nb,2\nc,0\nb,3\n", "the node 'b' has two weights")]
    [InlineData("node,weight\na,1\nb,\"1,250,000\"\nc,0\n", "the node 'b' has the weight '1,250,000', which needs")]
    [InlineData("z,1\na,1\nb,2\nc,0\n", "'z'")]
    [InlineData("node,weight\na,1\nb,2,500\nc,0\n", "the node 'b' has too many cells")]
    [InlineData("node,people,area\na,1,2\nb,2,5\nc,0,1\n", "head them 'node' and 'weight'")]
    public void AFaultIsNamed(string text, string expected) =>
        Assert.Contains(expected, Assert.Throws<InputException>(() => Read(text)).Message);

    [Fact]
    public void AnActorsWeightHoldsForItsCopiesUnlessLayersAreGiven()
    {
        var pair = Graph.FromEdges(2, [new(0, 1)], names: ["a", "b"]);
        var graph = Layers.Stack([("x", pair), ("y", pair)]);

        Assert.Equal([1, 2, 1, 2], NodeWeightFile.Read(_scratch.Write("w.csv", "node,weight\na,1\nb,2\n"), graph));
        Assert.Equal([1, 2, 3, 4], NodeWeightFile.Read(_scratch.Write("w.csv", "node,layer,weight\na,x,1\nb,x,2\na,y,3\nb,y,4\n"), graph));
    }

    [Theory]
    [InlineData("", "the node 'b' has no weight")]
    [InlineData("people -3", "the node 'b' has the weight '-3'")]
    [InlineData("people \"few\"", "the node 'b' has the weight 'few'")]
    public void AFaultyAttributeNamesItsNode(string attribute, string expected)
    {
        var path = _scratch.Write("map.gml", $"graph [ node [ id 0 label \"a\" people 1 ] node [ id 1 label \"b\" {attribute} ] edge [ source 0 target 1 ] ]");

        var run = Cli.Run("solve", path, "--node-weight", "people", "--max-weight", "5");

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public void AMetisFilesWeightsAreUsedOrMentionedAndSurviveAConversion()
    {
        var path = _scratch.Write("cells.graph", Metis);

        var (weighed, counted) = (Cli.Run(["solve", path, "--json", "--node-weight", "metis", .. Halves]), Cli.Run("solve", path, "--json", "--objective", "cut", "--max-size", "2"));

        Assert.Equal(-5, weighed.Json.GetProperty("value").GetDouble());
        Assert.Empty(weighed.Json.GetProperty("notes").EnumerateArray());
        Assert.Equal(-1, counted.Json.GetProperty("value").GetDouble());
        Assert.Contains("only with --node-weight metis", counted.Json.GetProperty("notes").GetRawText());
        Assert.Equal(Metis, Cli.Run("convert", path, "-", "--to", "metis").Out);
    }

    [Fact]
    public void LimitsOnWeightsThatWereForgottenAreRefusedOrSaidToCountNodes()
    {
        var map = _scratch.Write("map.gml", "graph [ node [ id 0 people 700 ] node [ id 1 people 400 ] edge [ source 0 target 1 ] ]");

        Assert.Contains("give --node-weight metis", Cli.Run(["solve", _scratch.Write("cells.graph", Metis), .. Halves]).Error);
        Assert.Contains("an attribute ('people')", Cli.Run("solve", map, "--max-weight", "1000").Error);
        Assert.Contains("an attribute ('people')", Cli.Run("solve", map, "--min-weight", "300").Error);
        Assert.Contains("connected, each node weighs 1", Cli.Run(["solve", map, .. Halves]).Out);
    }

    [Fact]
    public void TextTablesAndPagesGiveEachCommunitysWeight()
    {
        var (people, page, found) = (_scratch.Write("people.csv", People), _scratch.PathOf("page.html"), _scratch.PathOf("found.json"));

        var solved = Cli.Run("solve", Triangles, "--node-weight", people, "--report", page);
        File.WriteAllText(found, Cli.Run("solve", Triangles, "--node-weight", people, "--json").Out);
        var scored = Cli.Run("score", Triangles, found, "--max-weight", "0.3", "--json").Json;

        Assert.Contains("weights      0.4, 0.2", solved.Out);
        Assert.Contains(">weight<", File.ReadAllText(page));
        Assert.Equal([0.4, 0.2], scored.GetProperty("communityTable").EnumerateArray().Select(row => row.GetProperty("weight").GetDouble()));
        Assert.Equal("max-weight is 0.3, but its heaviest community weighs 0.4", scored.GetProperty("breaches")[0].GetString());
    }

    [Fact]
    public void ACertificateIsHeldToTheWeightsThatTheUserMeans()
    {
        var (people, proof) = (_scratch.Write("people.csv", People), _scratch.PathOf("proof"));
        var others = _scratch.Write("others.csv", People.Replace("a,0.1\nb,0.2", "a,0.2\nb,0.1", StringComparison.Ordinal));
        Cli.Run(["solve", Triangles, "--node-weight", people, "--certificate", proof, .. Halves]);

        Assert.Contains("optimal", Cli.Run(["verify", Triangles, proof, "--node-weight", people, .. Halves]).Out);
        Assert.Equal(1, Cli.Run(["verify", Triangles, proof, "--node-weight", others, .. Halves]).ExitCode);
        Assert.Equal(1, Cli.Run(["verify", Triangles, proof, .. Halves]).ExitCode);
    }

    [Theory]
    [InlineData("--balance 0.1", "balance needs the exact number")]
    [InlineData("--balance 0.1 --min-communities 2 --max-communities 3", "balance needs the exact number")]
    [InlineData("--balance 3 --max-communities 2", "ambiguous")]
    [InlineData("--max-weight -1", "at least 0")]
    [InlineData("--max-weight inf", "finite")]
    [InlineData("--connected --method dimod", "method dimod cannot honour")]
    [InlineData("--connected --method louvain", "method louvain cannot honour")]
    [InlineData("--node-weight people.csv", "there is no such file")]
    public void WhatCannotBeHonouredIsRefused(string options, string expected)
    {
        var run = Cli.Run(["solve", Triangles, .. options.Split(' ')]);

        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
    }

    [Fact]
    public void AShareInPerCentIsTheDecimalThatItSpells()
    {
        // 0.7 / 100 is below 0.007 in double precision.
        var people = _scratch.Write("people.csv", "a 1007\nb 993\n");

        var run = Cli.Run("solve", _scratch.Write("pair.txt", "a b\n"), "--node-weight", people, "--max-communities", "2", "--balance", "0.7%");

        Assert.Equal(0, run.ExitCode);
    }

    [Theory]
    [InlineData("--max-weight 0.6666666666666666", -1)]
    [InlineData("--min-weight 0.3333333333333333 --min-communities 3", -2)]
    [InlineData("--balance 0 --max-communities 2", -1)]
    public void RoundingPutsNoCommunityBeyondALimitThatItMeets(string limits, double expected)
    {
        var (path, proof) = (_scratch.Write("path.txt", "a b\nb c\n"), _scratch.PathOf("proof"));
        var thirds = _scratch.Write("thirds.csv", "a 0.3333333333333333\nb 0.3333333333333333\nc 0.6666666666666666\n");
        string[] problem = ["--objective", "cut", "--node-weight", thirds, .. limits.Split(' ')];

        var solved = Cli.Run(["solve", path, "--json", "--certificate", proof, .. problem]);

        Assert.Equal(0, solved.ExitCode);
        Assert.Equal(expected, solved.Json.GetProperty("value").GetDouble());
        Assert.Contains("optimal", Cli.Run(["verify", path, proof, .. problem]).Out);
    }

    [Fact]
    public void ARunsIdentityHasTheContentOfItsWeights()
    {
        using var campaign = new TestCampaign("instances = ['a.txt']\nmethods = ['leiden']\nnode-weight = 'w.csv'\nmax-weight = 5\nconnected = true");
        campaign.Scratch.Write("w.csv", "1 3\n2 2\n3 1\n4 1\n5 1\n6 1\n");
        var first = campaign.Plan.Work.Single().Id;
        Assert.Equal(0, campaign.Run("run").ExitCode);
        Assert.Equal("feasible", campaign.Records[first].Status);

        campaign.Scratch.Write("w.csv", "1 2\n2 2\n3 1\n4 1\n5 1\n6 1\n");

        Assert.NotEqual(first, campaign.Plan.Work.Single().Id);
    }

    [Fact]
    public void ACampaignTakesAnAttribute()
    {
        using var campaign = new TestCampaign("instances = ['cells.graph']\nmethods = ['leiden']\nnode-weight = 'metis'\nmax-weight = 3\nobjective = 'cut'");
        campaign.Scratch.Write("cells.graph", Metis);

        campaign.Run("run");

        Assert.Equal(-5, campaign.Records.Values.Single().Value);
    }

    private IReadOnlyList<double> Read(string text) =>
        NodeWeightFile.Read(_scratch.Write("weights.csv", text), Graph.FromEdges(3, [], names: ["a", "b", "c"]));
}
