using Qmax.Heuristics.Constrained;
using Qmax.Heuristics.Memetic;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Solvers.Search.Tree;

/// <summary>Turns any labels into a good feasible partition, or null, and says how much work that took.</summary>
internal delegate (int[]? Labels, long Work) Polisher(int[] labels, int[] best, CancellationToken token);

/// <summary>The heuristics that improve rounded solutions.</summary>
internal static class Polishers
{
    private const int Transplants = 8;

    /// <summary>One for each thread of the run.</summary>
    /// <param name="context">The run.</param>
    /// <param name="part">Under constraints, it must be the whole problem.</param>
    /// <param name="rng">Seeds them.</param>
    public static Lazy<Polisher>[] For(SearchContext context, PairWeights part, Rng rng)
    {
        return [.. Enumerable.Range(0, context.Options.Threads).Select(_ => One(rng.Fork()))];

        Lazy<Polisher> One(Rng own) =>
            new(() => context.Problem.Constraints.IsEmpty ? Crossing(part, own) : UnderRules(context.Problem, own));
    }

    /// <summary>One for each of so many threads.</summary>
    public static Lazy<Polisher>[] WithoutRules(PairWeights weights, int threads, Rng rng) =>
        [.. Enumerable.Range(0, threads)
            .Select(_ => rng.Fork())
            .Select(own => new Lazy<Polisher>(() => Crossing(weights, own)))];

    /// <summary>
    /// On a large part, a rounded solution is better than the incumbent in one place and worse in many, so the two are
    /// crossed.
    /// </summary>
    private static Polisher Crossing(PairWeights weights, Rng rng)
    {
        var search = new MultilevelSearch(weights, rng);
        var recombiner = new Recombiner(search);
        return (labels, best, token) =>
        {
            var before = search.Space.Work;
            search.Converge(search.Graph, labels, int.MaxValue, token);
            int[] crossed = [.. best];
            recombiner.Cross(search.Graph, crossed, labels, Transplants, token);
            var isBetter = Value(crossed) > Value(labels);
            return (isBetter ? crossed : labels, WorkUnits.PerVisit * (search.Space.Work - before));
        };

        double Value(int[] labels) => search.Communities.Value(search.Graph, labels);
    }

    private static Polisher UnderRules(Problem problem, Rng rng)
    {
        var search = new ConstrainedSearch(problem, rng);
        return (labels, _, token) =>
        {
            var before = search.Work;
            var polished = search.Improve(labels, token);
            return (polished, search.Work - before);
        };
    }
}
