using Qmax.Models.Certificates;
using static Qmax.Tests.Support.CertificateText;

namespace Qmax.Tests.Models.Certificates;

public class SparseRowTests
{
    private const string Cycle = "rows 1 0.5 cycle 2 4 0 1 2 3 leaf";

    private const string Lemma = "rows 1 0.25 lemma 1 4 3 2 1 0 4 0 1 4 1 2 4 2 3 4 0 3 -4 "
        + "passes 0 parts 1 part 4 0 1 2 3 rows 1 1 cycle 4 4 0 1 2 3 leaf leaf";

    /// <summary>A path that attracts, whose ends repel.</summary>
    private static readonly Graph Square = Graph.FromEdges(4, [new(0, 1, 1), new(1, 2, 1), new(2, 3, 1), new(0, 3, -1)]);

    [Theory]
    [InlineData(Cycle)]
    [InlineData(Lemma)]
    public void EachRowProvesTheOptimum(string tree)
    {
        var result = Verify(With(tree), Square);
        Assert.Equal((null, true, 2), (result.Failure, result.IsExact, result.Bound));
    }

    [Theory]
    [InlineData(Cycle, "certificate 3", "certificate 2", "found 'cycle'")]
    [InlineData(Cycle, "2 4 0 1 2 3", "2 4 1 2 3 0", "proves the bound 4")]
    [InlineData(Cycle, "2 4 0 1 2 3", "2 4 0 1 1 3", "with itself")]
    [InlineData(Cycle, "2 4 0 1 2 3", "2 4 0 1 2 0", "with itself")]
    [InlineData(Cycle, "2 4 0 1 2 3", "2 1 0", "two or more")]
    [InlineData(Cycle, "2 4 0 1 2 3", "2 0", "two or more")]
    [InlineData(Lemma, "certificate 3", "certificate 2", "found 'lemma'")]
    [InlineData(Lemma, "4 3 2 1 0", "4 3 2 1 3", "distinct blocks")]
    [InlineData(Lemma, "4 3 2 1 0", "4 2 3 1 0", "proves the bound")]
    [InlineData(Lemma, "0 3 -4", "3 0 -4", "lower place")]
    [InlineData(Lemma, "0 3 -4", "3 3 -4", "lower place")]
    [InlineData(Lemma, "0 3 -4", "0 4 -4", "from 0 to 3")]
    [InlineData(Lemma, "0 3 -4", "0 3 0", "proves the bound 3")]
    [InlineData(Lemma, "lemma 1", "lemma -1", "from 0 to")]
    [InlineData(Lemma, "1 1 cycle 4 4 0 1 2 3", "0 1", "proves the bound 3")]
    [InlineData(Lemma, "parts 1 part 4 0 1 2 3 rows 1 1 cycle 4 4 0 1 2 3 leaf", "parts 0", "proves the bound 3")]
    [InlineData(Lemma, "cycle 4 4 0 1 2 3", "lemma 1 1 0 0 passes 0 parts 0", "holds another")]
    public void EachFalseUseIsRejectedWithItsCause(string tree, string original, string altered, string cause)
    {
        Assert.Contains(original, With(tree));
        Assert.Contains(cause, Verify(With(tree).Replace(original, altered), Square).Failure);
    }

    /// <summary>The star charges each pair of leaves so much, and beyond 1 that adds to the bound.</summary>
    [Theory]
    [InlineData(1000, -2)]
    [InlineData(1001, -2)]
    [InlineData(1250, -1)]
    [InlineData(2000, 2)]
    public void APairWithoutALinkCountsOnceItIsChargedBeyondItsRepulsion(int thousandths, int bound)
    {
        var star = Graph.FromEdges(4, [new(0, 1, 1), new(0, 2, 1), new(0, 3, 1)]);
        var text = With($"rows 1 0.001 c {thousandths} 4 0 -1 1 1 2 1 3 1 leaf")
            .Replace(Fingerprint.Of(Square), Fingerprint.Of(star))
            .Replace("objective pairs", "objective cluster-editing")
            .Replace("0 0 0 1 value 2", "0 0 1 2 value -2");

        Assert.Equal(bound, Verify(text, star).Bound);
    }

    private static string With(string tree) => $"""
        qmax-certificate 3 graph {Fingerprint.Of(Square)} objective pairs 1
        max-communities 0 min-size 0 max-size 0 must-link 0 cannot-link 0
        partition 0 0 0 1 value 2 bound 2
        passes 0 parts 1
        part 4 0 1 2 3
        {tree}
        end
        """;
}
