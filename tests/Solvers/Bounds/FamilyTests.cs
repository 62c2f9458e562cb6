using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Tests.Solvers.Search;

namespace Qmax.Tests.Solvers.Bounds;

public sealed class FamilyTests
{
    [Fact]
    public void FamiliesKeepThePlacesByWhichCheckpointsNameThem() =>
        Assert.Equal(["c", "max", "min", "lack", "crowd", "forest"], Family.All.Take(6).Select(family => family.Keyword));

    /// <summary>A new family needs a problem here that it serves, and its twin in the checker.</summary>
    [Fact]
    public void EveryFamilyServesInProofsThatEnumerationAndTheCheckerConfirm()
    {
        double[] weights = [1, 2, 3, 1, 2, 3, 2, 2];
        PartitionConstraints[] limits =
        [
            new() { MaxSize = 3 }, new() { MinSize = 3 }, new() { MinCommunities = 4 }, new() { MaxCommunities = 2 },
            new() { NodeWeights = weights, MaxWeight = 6 },
            new() { NodeWeights = weights, MinWeight = 5 },
            new() { MaxCommunities = 3, Connected = true },
        ];
        List<string> lines = [];
        for (var seed = 0; seed < 12 * limits.Length; seed++)
        {
            var rules = limits[seed % limits.Length] with { MustLink = seed % 3 == 0 ? [(0, 1)] : [] };
            var objective = Objective.Newman(rules.MinSize > 0 || rules.MinWeight > 0 || rules.MaxCommunities > 0 ? 5 : 0.2);
            var problem = new Problem(RandomGraphs.Any(seed, 8, 8), objective, rules);
            var run = TreeAlone.Run(problem, rounds: 3 + (seed / limits.Length));

            ProofAssertions.AssertSolved(problem, run.Result, run.Bounds);
            lines.AddRange(run.Result.Certificate is { } proof ? CertificateText.TextOf(proof).Split('\n') : []);
        }

        // Cycles serve only sparse problems, which have their own tests.
        Assert.All(
            Family.All.Except([Family.Cycle]),
            family => Assert.Contains(lines, line => line.StartsWith($"{family.Keyword} ", StringComparison.Ordinal)));
    }
}
