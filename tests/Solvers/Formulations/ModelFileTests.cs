using Qmax.Solvers.Formulations;

namespace Qmax.Tests.Solvers.Formulations;

public sealed class ModelFileTests : IDisposable
{
    private static readonly Problem AwkwardlyNamedPath = new(Graph.FromEdges(
        6,
        [new(0, 1), new(1, 2), new(2, 3), new(3, 4), new(4, 5)],
        names: ["Valjean", "a b", "a.b", "é\nEnd", "", new('x', 600)]));

    private static readonly string Karate = Repository.Instance("karate.gml");

    private readonly Scratch _scratch = new();

    public static TheoryData<Formulation, string> Files => new()
    {
        { Formulation.Clique, "model.lp" },
        { Formulation.Clique, "model.mps" },
        { Formulation.DiMod, "model.lp" },
        { Formulation.DiMod, "model.mps" },
    };

    public void Dispose() => _scratch.Dispose();

    [Theory]
    [MemberData(nameof(Files))]
    public void AnotherSolverFindsTheSameOptimum(Formulation formulation, string file)
    {
        var problems = Enumerable.Range(0, 35)
            .Select(seed => seed < 7 ? RandomProblems.Free(seed, 5) : RandomProblems.Constrained(seed, 6));
        Assert.All(problems.Where(problem => Conflicts.Find(problem) is null), problem =>
        {
            ModelFile.Export(_scratch.PathOf(file), problem, new ExportOptions { Formulation = formulation });
            Assert.Equal(Enumeration.Optimum(problem) ?? 99, Highs.Optimum(_scratch.PathOf(file)) ?? 99, 1e-5);
        });
    }

    [Theory]
    [InlineData(Formulation.Clique, "model.lp")]
    [InlineData(Formulation.DiMod, "model.mps")]
    public void AnotherSolverFindsTheSameOptimumUnderWeightsAndConnectivity(Formulation formulation, string file)
    {
        var problems = Enumerable.Range(100, 80).Where(seed => seed % 7 > 0).Select(seed => WeightedProblems.Any(seed, 6));
        Assert.All(problems.Where(problem => Conflicts.Find(problem) is null), problem =>
        {
            ModelFile.Export(_scratch.PathOf(file), problem, new ExportOptions { Formulation = formulation });
            Assert.Equal(WeightedProblems.Optimum(problem) ?? 99, Highs.Optimum(_scratch.PathOf(file)) ?? 99, 1e-5);
        });
    }

    [OutsideSolversTheory]
    [MemberData(nameof(Files))]
    public void CbcAndGlpkFindMinusTheOptimumOfTheMinimisingForm(Formulation formulation, string file)
    {
        var path = _scratch.PathOf(file);
        var problems = Enumerable.Range(0, 28)
            .Select(seed => seed < 7 ? RandomProblems.Free(seed, 5) : RandomProblems.Constrained(seed, 6))
            .Append(AwkwardlyNamedPath);
        Assert.All(problems.Where(problem => Conflicts.Find(problem) is null), problem =>
        {
            ModelFile.Export(path, problem, new ExportOptions { Formulation = formulation, Minimize = true });
            var expected = -Enumeration.Optimum(problem) ?? 99;
            Assert.Equal(expected, OutsideSolvers.Cbc(path) ?? 99, 1e-5);
            Assert.Equal(expected, OutsideSolvers.Glpk(path) ?? 99, 1e-5);
        });
    }

    [OutsideSolversTheory]
    [InlineData(Formulation.Clique)]
    [InlineData(Formulation.DiMod)]
    public void CbcAndGlpkTakeAMaximisingLpFile(Formulation formulation)
    {
        var path = _scratch.PathOf("model.lp");
        Assert.All(Enumerable.Range(0, 7).Select(seed => RandomProblems.Free(seed, 5)), problem =>
        {
            ModelFile.Export(path, problem, new ExportOptions { Formulation = formulation });
            var expected = Enumeration.Optimum(problem).Value;
            Assert.Equal(expected, OutsideSolvers.Cbc(path).Value, 1e-5);
            Assert.Equal(expected, OutsideSolvers.Glpk(path).Value, 1e-5);
        });
    }

    [Theory]
    [InlineData("model.mps", false, "export with --minimize")]
    [InlineData("model.mps", true, "negate its optimum")]
    [InlineData("model.lp", true, "negate its optimum")]
    public void TheResultAndTheFileExplainTheSense(string file, bool minimize, string expected)
    {
        var options = new ExportOptions { Minimize = minimize };

        var result = ModelFile.Export(_scratch.PathOf(file), RandomProblems.Free(0), options);

        Assert.Contains(expected, Assert.Single(result.Notes));
        Assert.Contains(expected, File.ReadAllText(_scratch.PathOf(file)));
    }

    [Theory]
    [MemberData(nameof(Files))]
    public void AwkwardNamesStayDistinctAndAreExplained(Formulation formulation, string file)
    {
        ModelFile.Export(_scratch.PathOf(file), AwkwardlyNamedPath, new ExportOptions { Formulation = formulation });
        var text = File.ReadAllText(_scratch.PathOf(file));
        Assert.Equal(0.3, Highs.Optimum(_scratch.PathOf(file)).Value, 1e-5);
        Assert.Contains(formulation == Formulation.Clique ? "x_Valjean_a.b " : "Y_Valjean_m0 ", text);
        Assert.Contains("a.b.1 stands for node \"a b\"", text);
        Assert.All(text.Split('\n'), line => Assert.InRange(line.Length, 0, 255));
    }

    [Fact]
    public void TheCommandWritesKarate()
    {
        var run = Cli.Run(
            "export", Karate, "--formulation", "clique", "--output", _scratch.PathOf("karate.lp"), "--json");
        Assert.Equal(34 * 33 / 2, run.Json.GetProperty("variables").GetInt32());
        Assert.Equal(0.419790, Highs.Optimum(_scratch.PathOf("karate.lp")).Value, 6);
    }

    [OutsideSolversTheory]
    [InlineData("karate.mps")]
    [InlineData("karate.lp")]
    public void TheCommandWritesKarateForCbcAndGlpk(string file)
    {
        var path = _scratch.PathOf(file);

        var run = Cli.Run("export", Karate, "--minimize", "--output", path, "--json");

        Assert.Equal("minimize", run.Json.GetProperty("sense").GetString());
        Assert.Equal(-0.419790, OutsideSolvers.Cbc(path).Value, 6);
        Assert.Equal(-0.419790, OutsideSolvers.Glpk(path).Value, 6);
    }

    [Fact]
    public void TheCommandPointsToTheMinimisingForm()
    {
        var run = Cli.Run("export", Karate, "--output", _scratch.PathOf("karate.mps"));

        Assert.Equal(0, run.ExitCode);
        Assert.Contains("export with --minimize", run.Error);
    }

    [Theory]
    [InlineData("model.txt", "--formulation dimod", "must end in .lp or .mps")]
    [InlineData("model.lp", "--formulation pairs", "choose from dimod, clique")]
    [InlineData("model.lp", "--formulation dimod --modules 0", "modules must be at least 1")]
    [InlineData("model.lp", "--modules 3", "use max-communities")]
    [InlineData("model.lp", "--min-size 40", "min-size 40 exceeds the 34 nodes")]
    public void BadInputIsNamedAndLeavesNoFile(string file, string options, string expected)
    {
        var run = Cli.Run(["export", Karate, "--output", _scratch.PathOf(file), .. options.Split(' ')]);
        Assert.Equal(2, run.ExitCode);
        Assert.Contains(expected, run.Error);
        Assert.Empty(Directory.GetFiles(_scratch.Folder));
    }
}
