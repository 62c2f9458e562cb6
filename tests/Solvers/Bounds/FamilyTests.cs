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
        PartitionConstraints[] limits =
            [new() { MaxSize = 3 }, new() { MinSize = 3 }, new() { MinCommunities = 4 }, new() { MaxCommunities = 2 }];
        HashSet<string> words = [];
        for (var seed = 0; seed < 48; seed++)
        {
            var rules = limits[seed % limits.Length] with { MustLink = seed % 3 == 0 ? [(0, 1)] : [] };
            var objective = Objective.Newman(rules.MinSize > 0 || rules.MaxCommunities > 0 ? 5 : 0.2);
            var problem = new Problem(RandomGraphs.Any(seed, 8, 8), objective, rules);
            var run = TreeAlone.Run(problem, rounds: 3 + (seed / 4));

            ProofAssertions.AssertSolved(problem, run.Result, run.Bounds);
            words.UnionWith(CertificateText.TextOf(run.Result.Certificate).Split());
        }

        // Cycles serve only sparse problems, which have their own tests.
        Assert.All(Family.All.Except([Family.Cycle]), family => Assert.Contains(family.Keyword, words));
    }
}
