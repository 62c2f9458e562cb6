using Qmax.Models.Certificates;
using Qmax.Tests.Solvers.Search;
using Qmax.Tests.Support;
using static Qmax.Tests.Support.CertificateText;

namespace Qmax.Tests.Models.Certificates;

/// <summary>The steps of a proof that rest on node weights, on connectivity, or on few communities.</summary>
public class CapacityProofTests
{
    private static readonly Graph Path = Graph.FromEdges(4, [new(0, 1, 1), new(1, 2, 3), new(2, 3, 1)]);

    /// <summary>No three nodes fit together, and the ends do not touch. So only the middle edge can be cut.</summary>
    private static readonly string Head = $"""
        qmax-certificate 3
        graph {Fingerprint.Of(Path)}
        objective cut 1
        max-communities 2
        min-size 0
        max-size 0
        must-link 0
        cannot-link 0
        node-weights 10 11 11 10
        max-weight 22
        connected
        partition 0 0 1 1
        value -3
        bound -3

        """;

    /// <summary>Never to be changed, like the next: format version 3 must open in every later release.</summary>
    private static readonly string ByAssignment = Head + """
        assignment 2 3 0 1 1 2 2 3
        assign 1
        assign 2
        assign 0 empty
        flow 1 0 0 0 0 0 0 0 1 0 0 0
        end
        """;

    private static readonly string ByRows = Head + """
        rows 2 1
        separator 0 3 0 2 1
        weighed max 0 1
        split 1 2
        rows 0 0 split 0 3
        rows 0 0 leaf
        rows 0 0 leaf
        rows 0 0 leaf
        end
        """;

    [Fact]
    public void BothProofsVerify() => Assert.All([ByAssignment, ByRows], text =>
        Assert.Equal((null, true), (Verify(text, Path).Failure, Verify(text, Path).IsExact)));

    [Theory]
    [InlineData("assignment 2", "assignment 1", "leaves out some communities")]
    [InlineData("3 0 1 1 2 2 3", "3 0 2 1 2 2 3", "does not attract")]
    [InlineData("3 0 1 1 2 2 3", "3 2 1 1 2 2 3", "a pair twice")]
    [InlineData("assign 2", "assign 1", "assigned twice")]
    [InlineData("connected", "", "may have a partition")]
    [InlineData("assign 0 empty", "empty", "may have a partition")]
    [InlineData("assign 0 empty", "assign 0 flow", "that is empty")]
    [InlineData("0 0 1 0 0 0", "0 0 2 0 0 0", "from 0 to 1")]
    [InlineData("0 0 1 0 0 0", "0 0 0 1 0 0", "proves the bound 3")]
    [InlineData("flow 1 0", "flow 1 -1", "negative")]
    public void EachFalseStepOfAnAssignmentIsRejected(string original, string altered, string cause)
    {
        Assert.Contains(original, ByAssignment);
        Assert.Contains(cause, Verify(ByAssignment.Replace(original, altered), Path).Failure);
    }

    [Theory]
    [InlineData("separator 0 3 0 2 1", "separator 0 3 0 2 3", "leads around")]
    [InlineData("separator 0 3 0 2 1", "separator 0 3 0 0 1", "leads around")]
    [InlineData("separator 0 3 0 2 1", "separator 0 3 0 2 2", "one of its ends")]
    [InlineData("separator 0 3 0 2 1", "separator 0 1 0", "two ends")]
    [InlineData("connected", "", "needs the rule connected")]
    [InlineData("10 11 11 10", "11 11 11 11", "no rule limits uneven weights")]
    [InlineData("weighed max 0 1", "weighed forest 0 0", "expected a row")]
    [InlineData("max-weight 22", "max-weight 32", "proves the bound")]
    public void EachFalseRowIsRejected(string original, string altered, string cause)
    {
        Assert.Contains(original, ByRows);
        Assert.Contains(cause, Verify(ByRows.Replace(original, altered), Path).Failure);
    }

    [Theory]
    [InlineData("", true)]
    [InlineData("node-weights 1 1 2 max-weight 4", false)]
    [InlineData("connected", false)]
    public void TwinsNeedEqualWeightsAndNoConnectivity(string rules, bool areTwins)
    {
        var star = Graph.FromEdges(3, [new(0, 1), new(0, 2)]);
        var text = $"""
            qmax-certificate 3 graph {Fingerprint.Of(star)} objective cut 1
            max-communities 3 min-size 0 max-size 0 must-link 0 cannot-link 0 {rules}
            partition 0 0 0 value 0 bound 0
            rows 0 0 orbit 1 0 2 1 2 rows 0 0 leaf rows 0 0 leaf end
            """;

        Assert.Equal(areTwins, Verify(text, star).Failure?.Contains("not twins") != true);
    }

    /// <summary>Each certificate loses a rule or has a word changed, and claims a bound that any proof would give.</summary>
    [Fact]
    public void NoAlteredCertificateProvesLessThanItsOptimum()
    {
        var accepted = 0;
        for (var seed = 0; seed < 160; seed++)
        {
            var problem = seed % 4 < 2 ? AssignmentTreeTests.Any((5 * seed) + 1) : CapacityTreeTests.Any(seed, maxNodes: 6);
            var result = seed % 4 < 2 ? AssignmentTreeTests.Run(problem) : TreeAlone.Run(problem, rounds: 5).Result;
            var random = new Random(seed);
            for (var trial = 0; trial < 30 && result.Certificate is not null; trial++)
            {
                if (Verify(Alter(TextOf(result.Certificate), random), problem.Graph) is { Failure: null } verified)
                {
                    var optimum = Enumeration.Optimum(new Problem(problem.Graph, problem.Objective, verified.Constraints));
                    Assert.True(verified.Bound >= optimum - 1e-9, $"seed {seed}: {verified.Bound} is below {optimum}");
                    accepted++;
                }
            }
        }

        Assert.True(accepted > 300, $"only {accepted} were accepted");
    }

    private static string Alter(string text, Random random)
    {
        var lines = text.Split('\n');
        var bound = Array.FindIndex(lines, line => line.StartsWith("bound", StringComparison.Ordinal));
        lines[bound] = "bound 1000000";
        var isRule = random.Next(2) == 0;
        var at = isRule ? random.Next(Array.FindIndex(lines, line => line.StartsWith("max-com", StringComparison.Ordinal)), bound - 2)
            : random.Next(bound + 1, lines.Length - 1);
        var words = lines[at].Split(' ');
        words[random.Next(words.Length)] = $"{random.Next(random.Next(2) == 0 ? 3 : 9)}";
        lines[at] = isRule && random.Next(2) == 0 ? "" : string.Join(' ', words);
        return string.Join('\n', lines);
    }
}
