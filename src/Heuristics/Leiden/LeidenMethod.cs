using Qmax.Heuristics.Common;
using Qmax.Heuristics.Constrained;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Leiden;

/// <summary>
/// The Leiden algorithm (Traag, Waltman and van Eck 2019), with greedy refinement. Under constraints it solves the
/// <see cref="RelaxedProblem"/> and repairs the result.
/// </summary>
internal static class LeidenMethod
{
    /// <summary>Up to this many link entries, the default is to iterate until an iteration gains nothing.</summary>
    private const int SmallEntries = 100_000;

    private const int LargeIterations = 2;

    /// <summary>
    /// A level of the hierarchy is left out unless it has this many times fewer groups than the last.
    /// </summary>
    private const int LevelShrinkage = 4;

    public static void Run(SearchContext context)
    {
        if (Conflicts.Find(context.Problem) is { } conflict)
        {
            context.DeclareInfeasible(conflict);
            return;
        }

        var relaxed = context.Problem.Constraints.IsEmpty ? null : new RelaxedProblem(context.Problem);
        var starts = context.Starts.Select(start => relaxed?.Lift(start) ?? start);
        Run(context, relaxed, [.. starts], context.Options, withLevels: relaxed is null);
    }

    /// <summary>The run that the method makes when no option but the seed and threads is given.</summary>
    /// <param name="context">The run.</param>
    /// <param name="relaxed">Null without constraints.</param>
    public static void RunByDefault(SearchContext context, RelaxedProblem? relaxed) =>
        Run(context, relaxed, [], new SolveOptions(), withLevels: false);

    private static void Run(
        SearchContext context, RelaxedProblem? relaxed, int[][] starts, SolveOptions options, bool withLevels)
    {
        var problem = (relaxed?.Weights ?? context.Weights, relaxed?.Limit);
        var token = context.Token;

        // A stop may not wait for a large run. But an iteration may end below the one before, so runs that would go
        // side by side on more threads report only at their end.
        var reportsEach = relaxed is null && Restarts.GoInTurn(context.Weights, starts.Length, options.Restarts);
        Restarts.RunMultilevel(context, problem, starts, options.Restarts, Solve, Offer);

        (int[]? Labels, int[][] Levels) Solve(int run, MultilevelSearch search, int[] labels)
        {
            // The user's start comes first.
            var isUpdate = run == 0 && options is { Start: not null, Iterations: null }
                && !IsSmall(search.Graph) && search.Graph.SplitsFreely;
            if (run >= starts.Length && relaxed?.Guide() is { } guide)
            {
                var guided = new MultilevelSearch(guide, search.Space.Rng, search.Space.Threads, relaxed.Limit);
                guided.Cycle(guided.Graph, labels, token);
            }

            int[][] levels = [];
            if (!isUpdate || !Update.TryApply(search, labels, IterateCoarse, token))
            {
                Iterate(search, search.Graph, labels, options.Iterations, reportsEach ? Report : null, token);
                levels = withLevels && !context.ShouldStop ? [.. LevelsOf(search)] : [];
            }

            if (relaxed is null)
            {
                return (labels, levels);
            }

            var repaired = new Repair(relaxed.Blocks, search.Space.Rng).Run(labels, token);
            return (repaired is null ? null : relaxed.Blocks.Project(repaired), []);

            void IterateCoarse(Level coarse, int[] lifted) => Iterate(search, coarse, lifted, null, null, token);

            void Report() => context.Offer(labels);
        }

        void Offer((int[]? Labels, int[][] Levels) run)
        {
            if (withLevels)
            {
                // Groups are cut where a node left its group on the way back up.
                context.OfferWithLevels(run.Labels!, run.Levels.Select(groups => Labels.Overlay(groups, run.Labels)));
            }
            else if (run.Labels is not null)
            {
                context.Offer(run.Labels);
            }
        }
    }

    private static bool IsSmall(Level graph) => graph.EntryCount <= SmallEntries;

    private static void Iterate(
        MultilevelSearch search, Level graph, int[] labels, int? wanted, Action? report, CancellationToken token)
    {
        var left = wanted ?? (IsSmall(graph) ? int.MaxValue : LargeIterations);
        while (search.Cycle(graph, labels, token) > 0 && --left > 0 && !token.IsCancellationRequested)
        {
            if (!IsSmall(graph))
            {
                report?.Invoke();
                search.DropLevels();
            }
        }

        if (!token.IsCancellationRequested)
        {
            search.Connect(graph, labels);
        }
    }

    private static IEnumerable<int[]> LevelsOf(MultilevelSearch search)
    {
        var most = search.Graph.Size;
        foreach (var groups in search.Hierarchy())
        {
            if (groups.Max() is var count && count < most)
            {
                most = count / LevelShrinkage;
                yield return [.. groups];
            }
        }
    }
}
