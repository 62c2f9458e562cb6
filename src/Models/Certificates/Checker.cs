using System.Numerics;
using Qmax.Models.Certificates.Definitions;
using Qmax.Models.Certificates.Exact;
using static System.FormattableString;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates;

/// <summary>Checks a certificate from its second line on: the problem, the partition, the proof, the claims.</summary>
internal sealed class Checker(Graph graph, WordReader words)
{
    /// <summary>The claims are floating-point numbers, so they may be off by this share.</summary>
    private const double ClaimError = 1e-9;

    /// <exception cref="FalseCertificateException">A step or a claim does not hold.</exception>
    public Verification Check()
    {
        var nodeCount = graph.NodeCount;
        var subject = Subject.Read(graph, words);
        var optimality = subject.Optimality();
        var objective = Definition.Apply(
            subject.Objective, subject.Graph, Rational.Of(subject.Resolution), Rational.Of(subject.Missing));
        var rules = RuleChecker.Read(words, nodeCount);

        words.Expect("partition");
        var labels = Enumerable.Range(0, nodeCount).Select(_ => words.Index(nodeCount)).ToArray();
        var claimedValue = words.Expect("value").Number();
        var claimedBound = words.Expect("bound").Number();
        ThrowUnless(RuleChecker.Allow(rules, labels, subject.Graph), "the partition breaks the constraints");

        var step = objective.Problem.Step();
        var proven = ReadProof(objective, rules, subject.Graph, step);
        words.Expect("end");

        // Any two values differ by whole steps.
        var value = objective.Problem.Join(labels, nodeCount).Constant;
        var gap = Whole.RoundDown(proven - value, step);
        var (shownValue, shownBound) = (Shown(value), Shown(value + gap));
        CheckClaims(shownValue, shownBound, claimedValue, claimedBound, ClaimError * optimality.Magnitude(shownValue));
        var tolerance = optimality.Tolerance(shownValue);
        return new Verification
        {
            Value = shownValue,
            Bound = shownBound,
            ExactBound = new Rational(value + gap, objective.Divisor),
            IsOptimal = gap.IsZero || (tolerance > 0 && Shown(gap) <= tolerance),
            IsExact = gap.IsZero,
            Tolerance = tolerance,
            CountsZeroRowsAsEdges = subject.CountsZeroRowsAsEdges,
            Graph = subject.Graph,
            Objective = subject.Objective,
            Resolution = subject.Resolution,
            Missing = subject.Missing,
            Constraints = rules.On(subject.Graph),
            Partition = new Partition(labels),
        };

        double Shown(BigInteger whole) => new Rational(whole, objective.Divisor).ToDouble();
    }

    private static void CheckClaims(
        double value, double bound, double claimedValue, double claimedBound, double allowed)
    {
        ThrowUnless(
            Math.Abs(value - claimedValue) <= allowed,
            Invariant($"the partition's value is {value}, not {claimedValue}"));
        ThrowUnless(bound - claimedBound <= allowed, Invariant($"it proves the bound {bound}, not {claimedBound}"));
    }

    private BigInteger ReadProof(ExactObjective objective, PartitionConstraints rules, Graph subject, BigInteger step)
    {
        var trees = new TreeChecker(words, objective.Divisor);

        // A bound on all partitions holds for those that obey the rules.
        if (rules.IsEmpty || words.Accept("without-rules"))
        {
            return new PresolveChecker(words, trees, step).Bound(objective.Problem);
        }

        // The certificate's partition obeys the rules, so the tree gives a bound.
        return trees.Bound(RuleChecker.RootCase(rules, objective.Problem, subject))!.Value;
    }
}
