using Qmax.Solvers.Backends;
using Qmax.Solvers.Formulations;

namespace Qmax.Solvers.DiMod;

/// <summary>DiMod's two models, each alone, and its Algorithm 1, which joins them.</summary>
internal static class DiModMethods
{
    /// <summary>After this share of the time limit no new start begins, if a MIP is to follow.</summary>
    private const double FirstStageShare = 0.4;

    public static void SolveMinlp(MipRun run) => FirstStage(run, Limited(run), share: 1);

    public static void Iterate(MipRun run)
    {
        var context = run.Context;
        var options = context.Options;
        if (!NeighbourhoodSearch.Honours(context.Problem.Constraints))
        {
            throw new InputException(
                "method dimod cannot honour node weights or connected: use auto, dimod-mip, minlp or memetic");
        }

        var problem = Limited(run);
        var blocks = Blocks.Of(problem);
        var batch = Math.Min(options.RelaxedNodes, blocks.Count);
        var links = Math.Min(batch * (batch - 1.0), blocks.Weights.Links.EntryCount) / 2;
        DiModModel.SizeOf(batch, links, blocks.Weights.Rank, modules: 4, options.Backend)
            .RequireSolvable("dimod", options, "lower relaxed-nodes, or use the method auto");
        if (FirstStage(run, problem) is not { } labels)
        {
            return;
        }

        var search = new NeighbourhoodSearch(blocks, run.Rng, options.Backend, options.RelaxedNodes);
        for (var iteration = 1; iteration <= options.MipIterations && !context.ShouldStop; iteration++)
        {
            search.Improve(labels, long.MaxValue, context.Token, better => context.Offer(better));
            if (!context.ShouldStop)
            {
                context.MarkStage($"mip {iteration}");
            }
        }
    }

    public static void SolveFullMip(MipRun run)
    {
        var context = run.Context;
        var blocks = run.Blocks;
        var modules = FullDiModModel.Modules(blocks, context.Options.Modules);
        FullDiModModel.SizeOf(blocks, modules, context.Options.Backend)
            .RequireSolvable("dimod-mip", context.Options, "use the method auto, which also gives a bound, or dimod");
        var unrestricted = modules == blocks.MaxCommunities;
        if (unrestricted)
        {
            run.OfferFirstBound();
        }

        var start = FirstStage(run, Limited(context.Problem, modules));
        var full = new FullDiModModel(blocks, modules, context.Token);
        var hint = start is null ? null : full.Encode(blocks.Lift(start));
        var outcome = run.Solve(full.Model, hint, values => run.Offer(full.Decode(values)));
        if (unrestricted)
        {
            run.OfferBound(outcome);
            return;
        }

        context.Note(
            $"{RestrictedFinding(context, full.Model, outcome.Bound, modules)}; "
            + $"a bound on the whole problem needs modules {blocks.MaxCommunities}, or max-communities {modules}");
    }

    /// <summary>What the bound of a model with too few modules does prove.</summary>
    private static string RestrictedFinding(SearchContext context, LinearModel model, double bound, int modules)
    {
        if (double.IsNegativeInfinity(bound))
        {
            return $"no partition into at most {modules} communities obeys the constraints";
        }

        if (!double.IsFinite(bound))
        {
            return $"the model has only {modules} modules";
        }

        if (model.Step > 0 && context.Optimality.Tolerance(0) == 0)
        {
            // Every value lies a whole number of steps from the offset.
            var steps = Math.Floor(((bound - model.Offset) / model.Step) + 1e-3);
            bound = model.Offset + (model.Step * steps);
        }

        var roundedUp = Math.Ceiling(bound * 1e6) / 1e6;
        return FormattableString.Invariant($"no partition into at most {modules} communities exceeds {roundedUp:F6}");
    }

    private static Problem Limited(MipRun run) => Limited(run.Context.Problem, run.Context.Options.Modules);

    /// <summary>The problem with the number of modules as one more constraint.</summary>
    private static Problem Limited(Problem problem, int? modules)
    {
        var rules = problem.Constraints;
        if (modules is null || modules >= rules.MaxCommunities)
        {
            return problem;
        }

        return rules.Balance is null
            ? problem.WithRules(rules with { MaxCommunities = modules })
            : throw new InputException($"modules {modules} is too few for a balance among {rules.MaxCommunities}");
    }

    /// <summary>
    /// The best of the user's starts and N_MINLP of its own, as labels of the nodes; null if none is feasible.
    /// </summary>
    private static int[]? FirstStage(MipRun run, Problem problem, double share = FirstStageShare)
    {
        var context = run.Context;
        var options = context.Options;
        var blocks = Blocks.Of(problem);
        var modules = options.Modules is null ? DiModModel.DefaultModules(blocks) : blocks.MaxCommunities;
        var search = new AlternatingSearch(blocks.Weights, modules);
        int[]? best = null;
        var bestValue = double.NegativeInfinity;
        var own = Enumerable.Range(0, options.MinlpStarts)
            .TakeWhile(_ => !context.ShouldStop && (best is null || context.Elapsed / share < options.TimeLimit))
            .Select(_ => blocks.Project(search.Run(run.Rng, context.Token)));
        foreach (var start in context.Starts.Concat(own))
        {
            var labels = run.OfferRepaired(start, problem);
            if (labels is not null && problem.Weights.Value(labels) is var value && value > bestValue)
            {
                (best, bestValue) = (labels, value);
            }
        }

        context.MarkStage("minlp");
        if (best is null && !context.ShouldStop && options.Method != "dimod-mip")
        {
            context.Note(Conflicts.Find(problem) is { } conflict
                ? $"modules {options.Modules} is too few: {conflict}"
                : "no start reached a feasible partition: the method auto can tell whether one exists");
        }

        return best;
    }
}
