using Qmax.Models.Certificates;
using Qmax.Tests.Solvers.Search;
using static Qmax.Tests.Support.CertificateText;

namespace Qmax.Tests.Models.Certificates.Verified;

/// <summary>The checker that is proven in Lean, against <c>qmax verify</c> and against enumeration.</summary>
public class AgreementTests
{
    private const int Problems = 90;
    private const int MutantsOfEach = 12;

    private static readonly string[] Covered =
        ["newman", "barber", "signed", "signed-asym", "cpm", "pairs", "cluster-editing", "frustration", "cut"];

    [VerifiedTheory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoMutantProvesAFalseBoundAndBothCheckersJudgeItAlike(bool constrained)
    {
        using var scratch = new Scratch();
        var (accepted, rejected) = (0, 0);
        for (var (seed, proofs) = (0, 0); proofs < Problems; seed++)
        {
            var problem = ProblemOf(seed, constrained);
            if (TreeAlone.Run(problem, rounds: 1 + (seed % 3), joins: seed % 2 == 0).Result.Certificate is not { } certificate)
            {
                continue;
            }

            proofs++;
            var text = TextOf(certificate);
            Assert.True(VerifiedChecker.AssertAgrees(text, problem.Graph, scratch).IsOptimal);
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

        Assert.True(Math.Min(accepted, rejected) > Problems * MutantsOfEach / 4, $"{accepted} accepted, {rejected} rejected");
    }

    /// <summary>That of the problem which a mutant states. Its rules may be ones that no user could give.</summary>
    private static double OptimumOf(Verification result)
    {
        var free = new Problem(result.Graph, Objective.FromName(result.Objective, result.Resolution.Value, result.Missing));
        return Enumeration.Partitions(result.Graph.NodeCount)
            .Where(labels => result.Constraints.Allows(new Partition(labels)))
            .Max(labels => free.Weights.Value(labels));
    }

    private static Problem ProblemOf(int seed, bool constrained)
    {
        var problem = (seed % 5) switch
        {
            0 => RandomProblems.Layered((3 * seed) + (seed % 2), constrained),
            1 => TwinTests.WithTwins(seed, constrained),
            _ => null,
        };
        return problem is not null && Covered.Contains(problem.Objective.Name)
            ? problem
            : RandomProblems.Any(seed, Covered[seed % Covered.Length], constrained, maxNodes: 7);
    }
}
