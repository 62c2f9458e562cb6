using Qmax.Models.Certificates;
using Qmax.Tests.Solvers.Search;
using static Qmax.Tests.Support.CertificateText;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>The checker that is proven in Lean, against <c>qmax verify</c> and against enumeration.</summary>
public class AgreementTests
{
    private const int Problems = 45;
    private const int MutantsOfEach = 12;

    internal static readonly string[] Covered =
        ["newman", "barber", "signed", "signed-asym", "cpm", "pairs", "cluster-editing", "frustration", "cut"];

    [VerifiedTheory]
    [InlineData("free")]
    [InlineData("constrained")]
    [InlineData("weighted")]
    [InlineData("assignment")]
    public void NoMutantProvesAFalseBoundAndBothCheckersJudgeItAlike(string kind)
    {
        using var scratch = new Scratch();
        var (accepted, rejected) = (0, 0);
        for (var (seed, proofs) = (0, 0); proofs < Problems; seed++)
        {
            var problem = ProblemOf(kind, seed);
            if (!IsCovered(problem) || Prove(kind, problem, seed) is not { } certificate)
            {
                continue;
            }

            proofs++;
            var text = TextOf(certificate);
            Assert.Null(VerifiedChecker.AssertAgrees(text, problem.Graph, scratch).Failure);
            var optimum = Enumeration.Optimum(problem).Value;
            var mutator = new Mutator(seed, problem.Graph.NodeCount);
            for (var trial = 0; trial < MutantsOfEach; trial++)
            {
                var mutant = mutator.Mutate(text);
                var result = VerifiedChecker.AssertAgrees(mutant, problem.Graph, scratch);
                if (!result.IsValid)
                {
                    rejected++;
                    continue;
                }

                accepted++;
                var isSameProblem = mutant.StartsWith(text[..text.IndexOf("\npartition")] + "\n");
                var best = isSameProblem ? optimum : OptimumOf(result);
                Assert.True(result.Bound >= best - 1e-11, $"{result.Bound} is below {best}:\n{mutant}");
            }
        }

        Assert.True(Math.Min(accepted, rejected) > Problems * MutantsOfEach / 5, $"{accepted} accepted, {rejected} rejected");
    }

    /// <summary>That of the problem which a mutant states. Its rules may be ones that no user could give.</summary>
    private static double OptimumOf(Verification result)
    {
        var free = new Problem(result.Graph, Objective.FromName(result.Objective, result.Resolution.Value, result.Missing));
        return Enumeration.Partitions(result.Graph.NodeCount)
            .Where(labels => result.Constraints.Allows(new Partition(labels)))
            .Max(labels => free.Weights.Value(labels));
    }

    /// <summary>With layers and real weights, verify rounds the null model, and so may miss a tie that is exact.</summary>
    private static bool IsCovered(Problem problem) => problem.Graph.Layers is null
        ? Covered.Contains(problem.Objective.Name)
        : problem.Objective.Name is "newman" or "signed" && problem.Graph.Edges.All(edge => double.IsInteger(edge.Weight));

    private static Problem ProblemOf(string kind, int seed) => (kind, seed % 5) switch
    {
        ("assignment", _) => AssignmentTreeTests.Any((5 * seed) + 1),
        ("weighted", _) => WeightedProblems.Any(seed, maxNodes: 7),
        (_, 0) => RandomProblems.Layered(seed, kind == "constrained"),
        (_, 1) => TwinTests.WithTwins(seed, kind == "constrained"),
        _ => RandomProblems.Any(seed, Covered[seed % Covered.Length], kind == "constrained", maxNodes: 7),
    };

    private static Certificate? Prove(string kind, Problem problem, int seed) => kind == "assignment"
        ? AssignmentTreeTests.Run(problem).Certificate
        : TreeAlone.Run(problem, rounds: 1 + (seed % 3), joins: seed % 2 == 0).Result.Certificate;
}
