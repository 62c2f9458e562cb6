using System.Diagnostics;
using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Qmax.Models.Certificates;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>What qmax-check, the checker that is proven in Lean, says of a file.</summary>
internal sealed record VerifiedChecker(int ExitCode, string Out, string Error)
{
    private static readonly string Program = Path.Combine(Repository.Root, "checker/.lake/build/bin/qmax-check");

    public static string? Missing { get; } = File.Exists(Program) ? null : "needs qmax-check, which .ci/lean builds";

    public double Value => Figure("value");

    public double Bound => Figure("bound");

    public bool IsOptimal => Out.EndsWith("\noptimal\n");

    public static VerifiedChecker Run(string path)
    {
        var start = new ProcessStartInfo(Program, [path]) { RedirectStandardOutput = true, RedirectStandardError = true };
        using var process = Process.Start(start)!;
        var (output, error) = (process.StandardOutput.ReadToEnd(), process.StandardError.ReadToEnd());
        process.WaitForExit();
        return new VerifiedChecker(process.ExitCode, output, error);
    }

    /// <summary>Checks a certificate with both checkers, which must agree on the verdict and on the figures.</summary>
    public static Verification AssertAgrees(string text, Graph graph, Scratch scratch)
    {
        var certificate = new Certificate(Encoding.UTF8.GetBytes(text));
        var ours = certificate.Verify(graph);
        try
        {
            certificate.Export(graph, scratch.PathOf("proof.txt"));
        }
        catch (InputException) when (!ours.IsValid)
        {
            return ours;
        }

        var lean = Run(scratch.PathOf("proof.txt"));
        var agree = lean.ExitCode == (ours.IsValid ? 0 : 1) && (!ours.IsValid
            || (IsClose(lean.Value, ours.Value.Value) && IsClose(lean.Bound, ours.Bound.Value) && (lean.IsOptimal || !ours.IsExact)));
        Assert.True(agree, agree ? null : $"verify: {ours.Failure ?? $"{ours.Value} to {ours.Bound}"}\n{lean.Out}{lean.Error}"
            + File.ReadAllText(scratch.PathOf("proof.txt")));
        return ours;
    }

    private static bool IsClose(double a, double b) => Math.Abs(a - b) <= 1e-9 + (1e-14 * Math.Abs(a));

    private double Figure(string label) =>
        double.Parse(Regex.Match(Out, $@"^{label} +(\S+)", RegexOptions.Multiline).Groups[1].Value, CultureInfo.InvariantCulture);
}

internal sealed class VerifiedFactAttribute : FactAttribute
{
    public VerifiedFactAttribute() => Skip = VerifiedChecker.Missing;
}

internal sealed class VerifiedTheoryAttribute : TheoryAttribute
{
    public VerifiedTheoryAttribute() => Skip = VerifiedChecker.Missing;
}
