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
        ThrowUnless(nodeCount > 0, "the graph has no nodes");
        var fingerprint = words.Expect("graph").Word();
        var name = words.Expect("objective").Word();
        var resolution = words.Number();
        var missing = words.Accept("missing") ? words.Number() : 0;

        // A pair that is listed with the weight 0 is not missing.
        var listed = missing == 0 ? graph : graph.WithListedZeros();
        var subject = fingerprint == Fingerprint.Of(listed, name)
            ? listed
            : OldCertificates.FindGraph(graph, fingerprint, words.Version)
                ?? throw new FalseCertificateException($"it {OldCertificates.OtherGraph}");

        var optimality = OptimalityOf(subject, name, resolution, missing);
        var objective = Definition.Apply(name, subject, Rational.Of(resolution), Rational.Of(missing));
        var rules = RuleChecker.Read(words, nodeCount);

        words.Expect("partition");
        var labels = Enumerable.Range(0, nodeCount).Select(_ => words.Index(nodeCount)).ToArray();
        var claimedValue = words.Expect("value").Number();
        var claimedBound = words.Expect("bound").Number();
        ThrowUnless(RuleChecker.Allow(rules, labels, subject), "the partition breaks the constraints");

        var step = objective.Problem.Step();
        var proven = ReadProof(objective, rules, step);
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
            CountsZeroRowsAsEdges = subject != listed,
            Graph = subject,
            Objective = name,
            Resolution = resolution,
            Missing = missing,
            Constraints = rules.On(subject),
            Partition = new Partition(labels),
        };

        double Shown(BigInteger whole) => new Rational(whole, objective.Divisor).ToDouble();
    }

    /// <summary>The checker takes its tolerance from the search, so that both mean the same by optimal.</summary>
    private static Optimality OptimalityOf(Graph graph, string objective, double resolution, double missing)
    {
        try
        {
            var problem = new Problem(graph, Objective.FromName(objective, resolution, missing));
            return new Optimality(problem, certify: true);
        }
        catch (InputException error)
        {
            throw new FalseCertificateException(
                $"the objective {objective} is unknown, or undefined on this graph: {error.Message}");
        }
    }

    private static void CheckClaims(
        double value, double bound, double claimedValue, double claimedBound, double allowed)
    {
        ThrowUnless(
            Math.Abs(value - claimedValue) <= allowed,
            Invariant($"the partition's value is {value}, not {claimedValue}"));
        ThrowUnless(bound - claimedBound <= allowed, Invariant($"it proves the bound {bound}, not {claimedBound}"));
    }

    private BigInteger ReadProof(ExactObjective objective, PartitionConstraints rules, BigInteger step)
    {
        var trees = new TreeChecker(words, objective.Divisor);

        // A bound on all partitions holds for those that obey the rules.
        if (rules.IsEmpty || words.Accept("without-rules"))
        {
            return new PresolveChecker(words, trees, step).Bound(objective.Problem);
        }

        // The certificate's partition obeys the rules, so the tree gives a bound.
        return trees.Bound(RuleChecker.RootCase(rules, objective.Problem))!.Value;
    }
}
