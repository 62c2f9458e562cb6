using System.Globalization;
using System.Text.RegularExpressions;
using Qmax.Models.Certificates;
using Qmax.Tests.Solvers.Search.Stages;
using static System.FormattableString;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>The step <c>communities</c> in the checker that is proven in Lean.</summary>
public class CommunityAgreementTests
{
    private const int Problems = 36;
    private const int MutantsOfEach = 6;
    private const int Groups = 16;

    [VerifiedTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void TheSolversProofsAreAcceptedAndNoMutantProvesAFalseBound(bool constrained)
    {
        using var scratch = new Scratch();
        var (accepted, rejected) = (0, 0);
        for (var (seed, proofs) = (0, 0); proofs < Problems; seed++)
        {
            var objective = AgreementTests.Covered[seed % AgreementTests.Covered.Length];
            var drawn = RandomProblems.Any(seed, objective, constrained, maxNodes: 7);
            var rules = drawn.Constraints with { MinCommunities = null, MaxCommunities = null };
            var problem = new Problem(drawn.Graph, drawn.Objective, rules);
            if (ProofOf(problem) is not { } text || !text.Contains("\ncommunities"))
            {
                continue;
            }

            proofs++;
            Assert.True(VerifiedChecker.AssertAgrees(text, problem.Graph, scratch).IsOptimal);
            var (optimum, random) = (Enumeration.Optimum(problem).Value, new Random(seed));
            for (var trial = 0; trial < MutantsOfEach; trial++)
            {
                // With a claim that always holds, the checkers' own bounds can be compared.
                var mutant = Regex.Replace(text, @"(?<=\ncommunities ).*", step => Mutate(step.Value, random));
                mutant = trial == 0 ? mutant : Regex.Replace(mutant, @"\nbound \S+", "\nbound 1e9");
                var result = VerifiedChecker.AssertAgrees(mutant, problem.Graph, scratch);
                Assert.False(result.Bound < optimum - 1e-11 && result.IsValid, $"{result.Bound} is below {optimum}:\n{mutant}");
                (accepted, rejected) = result.IsValid ? (accepted + 1, rejected) : (accepted, rejected + 1);
            }
        }

        Assert.True(Math.Min(accepted, rejected) > Problems / 2, $"{accepted} accepted, {rejected} rejected");
    }

    /// <summary>The level is below the optimum, so the bound is that only if the search meets the best partition.</summary>
    [VerifiedTheory]
    [InlineData(128, 34, 448.0)]
    [InlineData(128, 40, 448.0)]
    [InlineData(129, 34, null)]
    public void SetsHoldUpTo128Blocks(int nodes, int price, double? bound)
    {
        using var scratch = new Scratch();
        var all = Enumerable.Range(0, nodes);
        var graph = Graph.FromEdges(
            nodes, [.. from b in all from a in all.Take(b) select new Edge(a, b, (b - a) % Groups == 0 ? 1 : -3)]);
        var text = Invariant($"""
            qmax-certificate 3 graph {Fingerprint.Of(graph, "pairs")} objective pairs 1
            max-communities 0 min-size 0 max-size 0 must-link 0 cannot-link 0
            partition {string.Join(' ', all)} value 0 bound 1000
            passes 0 parts 1 part {nodes} {string.Join(' ', all)}
            communities 0.1 4475 {nodes} {string.Join(' ', all.Select(node => $"{node} {price}"))} end
            """);

        var result = VerifiedChecker.AssertAgrees(text, graph, scratch);

        Assert.Equal(bound, result.IsValid ? result.Bound : null);
    }

    private static string ProofOf(Problem problem) =>
        Conflicts.Find(problem) is null && CommunityPartTests.Alone(problem, threads: 1).Result.Certificate is { } certificate
            ? CertificateText.TextOf(certificate)
            : null;

    /// <summary>Changes the level and some prices, and now and then any word. The words are UNIT LEVEL COUNT (a P)...</summary>
    private static string Mutate(string step, Random random)
    {
        var words = step.Split(' ', StringSplitOptions.RemoveEmptyEntries);
        var reach = 1 << random.Next(1, 16);
        foreach (var at in Enumerable.Range(0, words.Length).Where(at => at == 1 || (at > 2 && at % 2 == 0 && random.Next(2) == 0)))
        {
            words[at] = Invariant($"{long.Parse(words[at], CultureInfo.InvariantCulture) + random.Next(-reach, (reach / 2) + 1)}");
        }

        if (random.Next(3) == 0)
        {
            string[] others = ["0", "1", "-1", "0.001", "1e-300", "1048576", "-1048576", "1048577", "-16777216", "16777217", ""];
            words[random.Next(words.Length)] = others[random.Next(others.Length)];
        }

        return string.Join(' ', words);
    }
}
