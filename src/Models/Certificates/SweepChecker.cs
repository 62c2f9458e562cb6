using Qmax.Models.Certificates.Definitions;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates;

/// <summary>What a certificate proves of one range of a sweep.</summary>
/// <param name="From">The least resolution.</param>
/// <param name="To">The greatest resolution.</param>
/// <param name="Partition">The range's partition.</param>
/// <param name="IsProven">Whether it is optimal throughout, to within the tolerance of a sweep.</param>
/// <param name="Gap">The greater of the relative gaps at the two ends; 0 if it is proven.</param>
public sealed record VerifiedRange(double From, double To, Partition Partition, bool IsProven, double Gap);

/// <summary>
/// Checks the certificate of a sweep: whole certificates at some resolutions, and then the ranges. Each partition's
/// value is a line in the resolution, so it stays below the chord between any two bounds.
/// </summary>
internal sealed class SweepChecker(Graph graph, WordReader words)
{
    /// <exception cref="FalseCertificateException">A step or a claim does not hold.</exception>
    public Verification Check()
    {
        var points = words.Counted(ReadPoint);
        ThrowUnless(points.Count >= 2, "a sweep needs bounds at two resolutions");
        var first = points[0];
        foreach (var (left, right) in points.Zip(points.Skip(1)))
        {
            ThrowUnless(left.Resolution < right.Resolution, "the resolutions of a sweep do not ascend");
            ThrowUnless(
                right.Objective == first.Objective && right.HasRules(first.Constraints!),
                "the bounds of a sweep are for different problems");
        }

        var (atZero, atOne) = (ObjectiveAt(0), ObjectiveAt(1));
        var from = first.Resolution!.Value;
        var ranges = words.Expect("ranges").Counted(ReadRange);
        ThrowUnless(from == points[^1].Resolution, "the ranges do not reach the end of the sweep");
        words.Expect("end");
        return new Verification
        {
            IsOptimal = ranges.TrueForAll(range => range.IsProven),
            Graph = first.Graph,
            Objective = first.Objective,
            Constraints = first.Constraints,
            Ranges = ranges,
        };

        ExactObjective ObjectiveAt(int resolution) =>
            Definition.Apply(first.Objective!, graph, Rational.Of(resolution), missing: Rational.Of(0));

        VerifiedRange ReadRange()
        {
            var to = words.Expect("range").Number();
            ThrowUnless(from < to && to <= points[^1].Resolution, "the ranges of a sweep do not ascend within it");
            int[] labels = [.. Enumerable.Range(0, graph.NodeCount).Select(_ => words.Index(graph.NodeCount))];
            var obeys = RuleChecker.Allow(first.Constraints!, labels, graph);
            ThrowUnless(obeys, "a range's partition breaks the constraints");
            var intercept = ValueOf(atZero, labels);
            var range = Judge(from, to, labels, intercept, ValueOf(atOne, labels) - intercept, points);
            from = to;
            return range;
        }
    }

    private static Rational ValueOf(ExactObjective objective, int[] labels) =>
        new(objective.Problem.Join(labels, labels.Length).Constant, objective.Divisor);

    private static VerifiedRange Judge(
        double from, double to, int[] labels, Rational intercept, Rational slope, List<Verification> points)
    {
        var (isProven, gap) = (true, 0.0);
        foreach (var resolution in new[] { from, to })
        {
            var value = intercept + (Rational.Of(resolution) * slope);
            var excess = (BoundAt(resolution, points) - value).ToDouble();
            isProven &= excess <= Optimality.ToleranceOfSweep(resolution, value.ToDouble());
            gap = Math.Max(gap, RelativeGap.Of(value.ToDouble(), value.ToDouble() + excess)!.Value);
        }

        return new VerifiedRange(from, to, new Partition(labels), isProven, isProven ? 0 : gap);
    }

    private static Rational BoundAt(double resolution, List<Verification> points)
    {
        var after = points.FindIndex(1, point => point.Resolution >= resolution);
        var (left, right) = (points[after - 1], points[after]);
        var start = Rational.Of(left.Resolution!.Value);
        var width = Rational.Of(right.Resolution!.Value) - start;
        var share = (Rational.Of(resolution) - start) * new Rational(width.Bottom, width.Top);
        return left.ExactBound + (share * (right.ExactBound - left.ExactBound));
    }

    private Verification ReadPoint()
    {
        words.Expect(Certificate.Signature).Whole(words.Version, words.Version);
        return new Checker(graph, words).Check();
    }
}
