using Qmax.Heuristics.Constrained;
using Qmax.Solvers.Backends;
using Qmax.Solvers.Bounds;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// What the methods on a formulation share: the problem as blocks, its incumbent, and a back end under the run's
/// limits.
/// </summary>
internal sealed class MipRun(SearchContext context)
{
    private bool _outOfTime;

    /// <summary>Whether the back end solved its last model of the whole problem to the end.</summary>
    private bool _isSolved;

    public SearchContext Context => context;

    public Blocks Blocks { get; } = Blocks.Of(context.Problem);

    public Rng Rng { get; } = new(context.Options.Seed);

    /// <summary>The best feasible labels of the blocks so far.</summary>
    public int[]? Best => context.Best is { } best ? Blocks.Lift(best) : null;

    /// <summary>Runs a method, unless the constraints evidently contradict each other or leave no choice.</summary>
    /// <param name="method">The method.</param>
    /// <param name="finishProof">Takes over if the back end solved the problem, and only its margin is left.</param>
    public static Action<SearchContext> Of(Action<MipRun> method, Action<SearchContext> finishProof) => context =>
    {
        if (Conflicts.Find(context.Problem) is { } conflict)
        {
            context.DeclareInfeasible(conflict);
            return;
        }

        var run = new MipRun(context);
        if (run.Blocks.MaxCommunities == 1)
        {
            run.Offer(new int[run.Blocks.Count]);
            context.OfferBound(context.BestValue);
            return;
        }

        method(run);
        if (run._outOfTime)
        {
            context.Stop(StopReason.TimeLimit);
        }
        else if (run._isSolved && !context.ShouldStop)
        {
            context.Note("the back end's tolerances are too coarse to prove its optimum, so auto finishes the proof");
            finishProof(context);
        }
    };

    public void Offer(int[] blockLabels) => context.Offer(Blocks.Project(blockLabels));

    /// <summary>Offers the labels, repaired if they break a constraint, and returns them; null if that fails.</summary>
    /// <param name="nodeLabels">Any partition.</param>
    /// <param name="problem">The run's, or one with a further constraint.</param>
    public int[]? OfferRepaired(int[] nodeLabels, Problem problem)
    {
        var labels = problem.Constraints.Allows(new Partition(nodeLabels))
            ? [.. nodeLabels]
            : new ConstrainedSearch(problem, Rng).Improve(nodeLabels, context.Token);
        if (labels is not null)
        {
            context.Offer(labels);
        }

        return labels;
    }

    /// <summary>
    /// No partition beats having just the attracting pairs together. It stands until a back end reports.
    /// </summary>
    public void OfferFirstBound()
    {
        var weights = Blocks.Weights;
        var attraction = weights.AttractingPairs().Sum(pair => pair.Weight);
        context.OfferBound(weights.Scale * TrivialBound.Widen(weights, attraction), TrivialBound.Name);
    }

    /// <summary>Takes in what a back end proved of a model that every feasible partition fits.</summary>
    public void OfferBound(MipOutcome outcome)
    {
        _isSolved = outcome.Finished;
        if (double.IsNegativeInfinity(outcome.Bound))
        {
            context.DeclareInfeasible(Conflicts.Proven(context.Problem.Constraints));
        }
        else
        {
            context.OfferBound(outcome.Bound);
        }
    }

    public MipOutcome Solve(LinearModel model, double[]? hint, Action<double[]> onSolution, bool relaxed = false)
    {
        // The back end stops a little early, since its bound arrives only once it has wound down.
        var options = context.Options;
        var remaining = context.Remaining;
        var reserve = TimeSpan.FromSeconds(Math.Min(0.05 * remaining.TotalSeconds, 0.1 + (2e-6 * model.TermCount)));
        var request = new MipRequest(options.Backend, options.Seed)
        {
            TimeLimit = remaining - reserve,
            Relaxed = relaxed,
            Gap = relaxed ? 0 : Math.Min(options.Gap, 1e6),
            MemoryMegabytes = options.MemoryLimitMegabytes,
            Hint = hint,
            OnSolution = onSolution,
        };
        var outcome = Mip.Solve(model, request, context.Token);
        if (outcome.Values is { } values)
        {
            onSolution(values);
        }

        _outOfTime = !outcome.Finished && context.Remaining < 2 * reserve;
        if (!outcome.Finished && !_outOfTime && !context.ShouldStop)
        {
            context.Note("the back end gave up before the time limit, for lack of memory or of numerical precision");
        }

        return outcome;
    }
}
