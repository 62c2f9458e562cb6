using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Sweeps;

/// <summary>
/// Solves at one resolution. Rows hold whatever the weights, so a small network starts from the rows and multipliers of
/// a nearby resolution, which leave little to do. What that does not settle goes to <c>auto</c>.
/// </summary>
/// <param name="nearby">The rows of an earlier proof, if any.</param>
internal sealed class ResolutionProof(WarmStart? nearby)
{
    /// <summary>On more nodes, the presolve and the parts of <c>auto</c> are worth more than old rows.</summary>
    public const int MostWarmNodes = 300;

    private const long WarmWork = 3_000_000_000;

    /// <summary>The rows that this proof ended with, if it has any.</summary>
    public WarmStart? Rows { get; private set; }

    /// <summary>The counted work of its bounds.</summary>
    public long Work { get; private set; }

    public SolveResult Solve(Problem problem, SolveOptions options, CancellationToken token) =>
        new MethodRunner([AutoMethod.Entry with { Run = Run }], []).Solve(problem, options, null, token);

    private void Run(SearchContext context)
    {
        if (context.Best is not null && context.Weights.NodeCount <= MostWarmNodes && !context.ShouldStop)
        {
            SearchFromRows(context);
        }

        if (context.Options.Certify ? context.Certificate is null : !context.ShouldStop)
        {
            Work += AutoMethod.Search(context);
        }
    }

    private void SearchFromRows(SearchContext context)
    {
        var rng = new Rng(context.Options.Seed);
        var weights = context.Weights;
        var tolerance = new ProofTolerance(weights, context.Optimality, () => context.BestValue);
        var incumbent = new Incumbent(weights, tolerance, Polishers.For(context, weights, rng));
        incumbent.Offer(context.Best);

        var origin = WholeProblem.Origin(weights, context.Problem.Constraints) with { Start = nearby };
        var settings = new TreeSettings { UsesTwins = Twins.CanBeTold(weights, context.Step) };
        var memory = (long)context.Options.MemoryLimitMegabytes << 20;
        var proofs = context.Options.Certify ? new ProofStore(weights.Scale) : null;
        var task = new TreeTask(origin.Problem, incumbent, tolerance, settings, memory) { Proofs = proofs };
        var tree = new BranchAndBound(task, origin, [], rng);
        try
        {
            Rows = tree.TightenRoot(WarmWork, context.Token).ToOrigin()?.Start;
            tree.Search(WarmWork, context.Token);
        }
        finally
        {
            context.Offer(incumbent.Guide);
        }

        // A certificate holds one proof, so this bound counts for it only if auto is not to follow.
        Work = tree.Work;
        if (proofs is null || tree.IsComplete || context.ShouldStop)
        {
            context.OfferBound(weights.Scale * tolerance.RoundDown(tree.Bound));
            context.Certificate = proofs is null ? null : CertificateWriter.Write(context, proofs, tree.Proof);
        }
    }
}
