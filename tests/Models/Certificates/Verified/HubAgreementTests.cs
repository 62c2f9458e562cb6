using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using Qmax.Models.Certificates;
using Qmax.Models.Generators;
using Qmax.Solvers.Bounds.Hubs;
using Qmax.Tests.Solvers.Search;
using Qmax.Tests.Support;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>The step <c>hubs</c> in both checkers.</summary>
public class HubAgreementTests
{
    private const int MutantsOfEach = 10;

    [VerifiedFact]
    public void NoMutantProvesAFalseBoundAndBothCheckersProveTheSame()
    {
        using var scratch = new Scratch();
        var (random, accepted, rejected) = (new Random(1), 0, 0);
        foreach (var (problem, part) in HubTests.RandomParts(seeds: 60))
        {
            if (HubTests.Certify(problem, part, random.GetItems(Plans(part), 1)[0]) is not var (_, text))
            {
                continue;
            }

            Assert.True(VerifiedChecker.AssertAgrees(text, problem.Graph, scratch).IsValid);
            var optimum = Enumeration.Optimum(problem).Value;
            for (var trial = 0; trial < MutantsOfEach; trial++)
            {
                var mutant = Mutate(text, random);
                var bound = BoundOf(mutant, problem.Graph, scratch);
                Assert.False(bound < optimum - 1e-9, $"{bound} is below {optimum}:\n{mutant}");
                (accepted, rejected) = bound is null ? (accepted, rejected + 1) : (accepted + 1, rejected);
            }
        }

        Assert.True(Math.Min(accepted, rejected) > 80, $"{accepted} accepted, {rejected} rejected");
    }

    [VerifiedFact]
    public void EveryPlanIsAcceptedOnPlantedCommunities()
    {
        using var scratch = new Scratch();
        var planted = new Lfr { Nodes = 200, Mixing = 0.2, AverageDegree = 8, MaxDegree = 12, MinCommunity = 10, MaxCommunity = 25 }
            .Generate(1);
        var problem = new Problem(planted.Graph);
        var part = HubTests.Group(problem, [.. planted.Truth.Membership]);

        foreach (var plan in Plans(part))
        {
            var (bound, text) = HubTests.Certify(problem, part, plan).Value;
            var result = VerifiedChecker.AssertAgrees(text, problem.Graph, scratch);
            Assert.InRange(result.Bound.Value, problem.Weights.Value(planted.Truth.Membership), bound + 1e-14);
        }
    }

    /// <summary>
    /// What qmax-check proves. It factors with more bits, so it alone may accept a matrix that is barely semidefinite.
    /// </summary>
    private static double? BoundOf(string text, Graph graph, Scratch scratch)
    {
        if (CertificateText.Verify(text, graph).Failure?.EndsWith("semidefinite", StringComparison.Ordinal) != true)
        {
            return VerifiedChecker.AssertAgrees(text, graph, scratch).Bound;
        }

        new Certificate(Encoding.UTF8.GetBytes(text)).Export(graph, scratch.PathOf("proof.txt"));
        var lean = VerifiedChecker.Run(scratch.PathOf("proof.txt"));
        Assert.InRange(lean.ExitCode, 0, 1);
        return lean.ExitCode == 0 ? lean.Bound : null;
    }

    private static HubPlan[] Plans(GroupedPart part) =>
        [HubPlan.Cycles, HubPlan.Stars, HubPlan.Leaning, HubPlan.Blend(part)];

    /// <summary>Changes a number between the unit and the tree: an amount by a factor, or an item or count by one.</summary>
    private static string Mutate(string text, Random random)
    {
        var start = text.IndexOf("\nhubs ", StringComparison.Ordinal);
        var end = text.IndexOf("\nrows ", start, StringComparison.Ordinal);
        var numbers = new Regex(@"(?<= )-?\d+(?=\s|$)").Matches(text[..end], start);
        var number = numbers[random.Next(numbers.Count)];
        var old = long.Parse(number.Value, CultureInfo.InvariantCulture);
        double[] factors = [0, -1, 0.5, 0.99, 0.999999, 1.000001, 1.01, 2, 1000];
        var changed = Math.Abs(old) < 100 ? old + (2 * random.Next(2)) - 1 : (long)(old * random.GetItems(factors, 1)[0]);
        return FormattableString.Invariant($"{text[..number.Index]}{changed}{text[(number.Index + number.Length)..]}");
    }
}
