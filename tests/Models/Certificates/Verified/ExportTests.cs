namespace Qmax.Tests.Models.Certificates.Verified;

public sealed class ExportTests : IDisposable
{
    private static readonly string Karate = Repository.Instance("karate.gml");

    private readonly Scratch _scratch = new();

    private string Certificate => _scratch.PathOf("karate.cert");

    private string Proof => _scratch.PathOf("proof.txt");

    public void Dispose() => _scratch.Dispose();

    [VerifiedFact]
    public void TheCheckerPrintsTheProblemAndTheExactOptimum()
    {
        Assert.Equal(0, SolveAndExport("--max-communities", "4", "--min-size", "2").ExitCode);

        Assert.Equal(
            new VerifiedChecker(0, """
                graph      34 nodes, 78 edges, total weight 78
                objective  newman, resolution 1
                rules      max-communities 4, min-size 2
                partition  4 communities
                value      0.419789612 (1277/3042)
                bound      0.419789612 (1277/3042)
                optimal

                """, ""),
            VerifiedChecker.Run(Proof));
    }

    [VerifiedTheory]
    [InlineData("blue")]
    [InlineData("bernoulli")]
    [InlineData("gaussian-local")]
    public void AnObjectiveThatIsNotCoveredIsRefusedByName(string objective)
    {
        SolveAndExport("--objective", objective);

        var result = VerifiedChecker.Run(Proof);

        Assert.Equal((1, ""), (result.ExitCode, result.Out));
        Assert.Contains($"does not cover the objective {objective}", result.Error);
    }

    [VerifiedTheory]
    [InlineData("\n0 1 1\n", "\n0 1 2\n", "the partition's value is")]
    [InlineData("\n0 1 1\n", "\n0 34 1\n", "line 4: 34 is not below 34")]
    [InlineData("\nbound 0.4", "\nbound 0.3", "it proves the bound 0.419789612")]
    [InlineData("\nend", "", "expected 'end', found the end of the file")]
    [InlineData("qmax-proof", "", "expected 'qmax-proof'")]
    public void AnAlteredExportIsRejectedWithItsCause(string original, string altered, string cause)
    {
        SolveAndExport();
        File.WriteAllText(Proof, File.ReadAllText(Proof).Replace(original, altered));

        var result = VerifiedChecker.Run(Proof);

        Assert.Equal(1, result.ExitCode);
        Assert.Contains(cause, result.Error);
    }

    [VerifiedFact]
    public void AMissingFileIsAnError() => Assert.Equal(1, VerifiedChecker.Run(Proof).ExitCode);

    [Fact]
    public void AFalseProofIsExportedButNotOneForAnotherGraph()
    {
        SolveAndExport();
        var text = File.ReadAllText(Proof);
        var damaged = _scratch.Write("damaged.cert", text[text.IndexOf("qmax-certificate")..].Replace("\nend", "\nand"));
        File.Delete(Proof);

        var other = Cli.Run("verify", Repository.Instance("dolphins.gml"), Certificate, "--export", Proof);
        Assert.Equal((1, false), (other.ExitCode, File.Exists(Proof)));
        Assert.Contains("cannot export", other.Error);
        Assert.Equal(1, Cli.Run("verify", Karate, damaged, "--export", Proof).ExitCode);
        Assert.Equal(text.Replace("\nend", "\nand"), File.ReadAllText(Proof));
    }

    [Fact]
    public void ASweepIsRefusedByName()
    {
        Cli.Run("sweep", Karate, "--min-resolution", "0.9", "--max-resolution", "1.1", "--certificate", Certificate);

        var result = Cli.Run("verify", Karate, Certificate, "--export", Proof);

        Assert.Equal((2, false), (result.ExitCode, File.Exists(Proof)));
        Assert.Contains("does not cover a sweep", result.Error);
    }

    [Fact]
    public void TheExportDoesNotReplaceTheCertificate()
    {
        SolveAndExport();

        Assert.Equal(2, Cli.Run("verify", Karate, Certificate, "--export", Certificate).ExitCode);
        Assert.Equal(0, Cli.Run("verify", Karate, Certificate).ExitCode);
    }

    private Cli SolveAndExport(params string[] options)
    {
        Cli.Run(["solve", Karate, "--certificate", Certificate, .. options]);
        return Cli.Run("verify", Karate, Certificate, "--export", Proof);
    }
}
