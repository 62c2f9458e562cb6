using Qmax.Benchmarks.Harness;

namespace Qmax.Benchmarks.Suites;

/// <summary>A named measurement that prints Markdown tables. To add one, give it a file and a line in <see cref="All"/>.</summary>
internal sealed record Suite(string Name, string Summary, Action<Bench> Run)
{
    public static IReadOnlyList<Suite> All { get; } =
    [
        new("leiden", "Time and modularity of Leiden, beside igraph, leidenalg and GVE-Leiden", LeidenSuite.Run),
        new("memetic", "The memetic search, beside leidenalg and VieClus", MemeticSuite.OnClearCommunities),
        new("diffuse", "The same on networks with weak structure", MemeticSuite.OnWeakStructure),
        new("dense", "The memetic search on hard CP-Lib instances, beside MDMCP", DenseSuite.BesideMdmcp),
        new("dense-small", "The memetic search on CP-Lib's instances of up to 200 nodes", DenseSuite.OnSmallInstances),
        new("planted", "Proofs and gaps on LFR networks, with their certificates", ProofSuite.RunPlanted),
        new("scaling", "Time and memory of Leiden on 1 and 10 million generated edges", ScalingSuite.Run),
        new("neighbours", "Leiden from Python on the nearest neighbours of a million points, beside igraph and GVE-Leiden", NeighboursSuite.Run),
        new("updates", "Leiden from the partition of the day before, beside a whole run", UpdatesSuite.Run),
        new("exact-peer", "Whole-process time of a proof, beside igraph's exact solver", ExactPeerSuite.Run),
        new("start-up", "Whole-process time of short runs, beside another build of qmax", StartUpSuite.Run),
        new("python", "A call from Python, transfer included, beside igraph", PythonSuite.Run),
        new("proofs", "Value, bound, time and memory of auto on the reference networks", ProofSuite.Run),
        new("multicut", "The same on connectomes", ProofSuite.Multicut),
        new("cluster-editing-large", "The same for cluster editing of SNAP networks", ProofSuite.LargeClusterEditing),
        new("cluster-editing", "PACE 2021's exact track, beside KaPoCE's times", CollectionSuite.ClusterEditing),
        new("districts", "Proofs of connected districts of equal population, beside Gurobi's times", CollectionSuite.Districts),
        new("verified", "Time of qmax-check, the checker that is proven in Lean, beside qmax verify", VerifiedSuite.Run),
        new("answers", "Whole-process time of sweep, and of alternatives within 1%", AnswersSuite.Run),
        new("significance", "How often noise of each kind is significant, and how often planted groups are", SignificanceSuite.Run),
        new("cp-lib", "Proofs and gaps on CP-Lib", CollectionSuite.CpLib),
        new("pieces", "What saving costs, and a proof in pieces that are stopped and killed", LongProofSuite.InPieces),
        new("slurm", "A proof on one and two Slurm tasks, and estimates for more", LongProofSuite.OnSlurm),
        new("two-mode", "Proofs of Barber's modularity on pollination networks", CollectionSuite.TwoMode),
        new("multilayer", "Leiden on temporal networks, beside leidenalg", MultilayerSuite.Run),
        new("campaign", "Resuming and reporting a campaign of 10,000 finished runs", CampaignSuite.Run),
        new("generate", "Whole-process time of generating a million edges", GenerateSuite.Run),
        new("papers", "Rewiring distance, degree scaling and EM on grown networks, for docs/methods/papers.md", PapersSuite.Run),
        new("baselines", "Modularity, time and memory of spectral, greedy, extremal and tabu", BaselineSuite.Run),
        new("sweeps", "Time of one EM or BigCLAM sweep over a tenfold range of edges", SweepSuite.Run),
        new("circles", "F1 of BigCLAM and Leiden on the Facebook circles", CirclesSuite.Run),
    ];
}
