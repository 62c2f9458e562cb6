using Qmax.Solvers.Backends;

namespace Qmax.Solvers.Formulations;

/// <summary>
/// Solves the pair formulation, adds the rows that the solution violates, and solves again. Every round's model is a
/// relaxation of the whole problem, so every round's bound holds.
/// </summary>
internal static class CliqueMipMethod
{
    private const int RoundingTries = 8;

    public static void Run(MipRun run)
    {
        var (context, blocks) = (run.Context, run.Blocks);
        CliqueModel.SizeOf(blocks).RequireSolvable("clique-mip", context.Options, "use the method auto, which also gives a bound, or leiden");
        foreach (var start in context.Starts.Append(blocks.Project(Labels.Singletons(blocks.Count))))
        {
            run.OfferRepaired(start);
        }

        var clique = new CliqueModel(blocks, context.Token);
        var model = clique.Model;
        var separator = new CliqueSeparator(clique, blocks, run.Rng);

        // Without any row, the optimum takes just the attracting pairs.
        double[] values = [.. model.Variables.Select(variable => variable.Objective > 0 ? variable.Upper : 0)];
        var gain = model.Variables.Sum(variable => Math.Max(0, variable.Objective) * variable.Upper);
        context.OfferBound(model.Offset + gain + (1e-10 * (gain + Math.Abs(model.Offset))));
        separator.Separate(values, context.Token);

        // Rounds on the linear relaxation are cheap, and find most of the rows.
        var relaxed = Mip.SolvesRelaxations(context.Options.Backend);
        while (!context.ShouldStop)
        {
            if (new ModelSize(model.Variables.Count, model.Rows.Count, model.TermCount).SolverMegabytes > context.Options.MemoryLimitMegabytes)
            {
                context.Stop(StopReason.MemoryLimit);
                return;
            }

            var outcome = run.Solve(model, run.Best is { } best ? clique.Encode(best) : null, Round, relaxed);
            run.OfferBound(outcome);
            if (!outcome.Finished || outcome.Values is null)
            {
                return;
            }

            if (!separator.Separate(outcome.Values, context.Token))
            {
                if (!relaxed)
                {
                    return;
                }

                relaxed = false;
            }
        }

        void Round(double[] solution)
        {
            run.Offer(clique.Components(solution));
            for (var tries = 0; tries < RoundingTries; tries++)
            {
                run.Offer(clique.RoundAround(solution, run.Rng.Permutation(blocks.Count)));
            }
        }
    }
}
