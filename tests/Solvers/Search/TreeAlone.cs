using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Tree;
using Qmax.Tests.Support;

namespace Qmax.Tests.Solvers.Search;

internal static class TreeAlone
{
    /// <summary>
    /// Runs the bound with no heuristic at all, from one community unless there is a start, branching after so many
    /// rounds.
    /// </summary>
    /// <returns>The result, the number of branchings, and every bound along the way.</returns>
    public static (SolveResult Result, int Branchings, List<double> Bounds) Run(
        Problem problem,
        int rounds,
        int threads = 1,
        int slices = int.MaxValue,
        Partition start = null,
        bool joins = false,
        long mostListedPairs = long.MaxValue)
    {
        var bounds = new List<double>();
        var options = new SolveOptions { Threads = threads, Certify = true, TimeLimit = TimeSpan.MaxValue };
        using var context = new SearchContext(problem, options);
        context.Offer(start is null ? new int[problem.Graph.NodeCount] : start.Membership);
        var reduction = Reduction.Of(problem.Weights, context.Step, default);
        var settings = new TreeSettings { MostRounds = rounds, RoundsSolutions = false };
        var presolved = Presolve.Run(context, reduction, mostListedPairs, joins);
        var proofs = new ProofStore(problem.Weights.Scale);
        var search = new BoundSearch(context, presolved, settings, memory: 1L << 31, new Rng(1), proofs, kinds: []);
        for (var slice = 0; slice < slices && !context.ShouldStop && (slice == 0 || search.CanAdvance); slice++)
        {
            search.Advance(1);
            bounds.Add(context.Bound);
        }

        context.Certificate = context.Best is null ? null : CertificateWriter.Write(context, search);
        return (context.ToResult("tree"), search.Parts.Sum(part => (int)part.Tree.Branchings), bounds);
    }
}
