namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Runs walkers side by side, and foretells how long they will take.</summary>
internal static class Walks
{
    /// <summary>A walker that runs out of branches waits no longer than this for more.</summary>
    private const long MostShift = 4_000_000;

    /// <summary>Deals the open branches to the walkers for one shift, and gathers what they leave.</summary>
    /// <returns>The work of them all.</returns>
    public static long Share<T>(List<T> open, IReadOnlyList<IWalker<T>> walkers, long work, CancellationToken token)
    {
        var lanes = Math.Min(walkers.Count, open.Count);
        var shift = Math.Clamp(work / lanes, 1, MostShift);
        if (lanes == 1)
        {
            return walkers[0].Walk(open, shift, token);
        }

        var (hands, done) = (new List<T>[lanes], new long[lanes]);
        Workers.Run(lanes, lane =>
        {
            List<T> hand = new(open.Count);
            for (var at = lane; at < open.Count; at += lanes)
            {
                hand.Add(open[at]);
            }

            (hands[lane], done[lane]) = (hand, walkers[lane].Walk(hand, shift, token));
        });

        // The deepest branches stay last, so that the list stays short.
        open.Clear();
        for (int at = 0, most = hands.Max(hand => hand.Count); at < most; at++)
        {
            foreach (var hand in hands)
            {
                if (at < hand.Count)
                {
                    open.Add(hand[at]);
                }
            }
        }

        return done.Sum();
    }

    /// <summary>
    /// An unbiased estimate of a search's work, from a sample of each level of its tree. A branch is kept with a
    /// chance that grows with its slack, and then stands for those that are dropped.
    /// </summary>
    /// <returns>The estimate, which is infinite if the budget did not suffice, and the work it took.</returns>
    public static (double Cost, long Work) Estimate<T>(
        IEnumerable<T> roots, IWalker<T> walker, int width, long budget, Rng rng, CancellationToken token)
    {
        List<(T Branch, double Count)> level = [.. roots.Select(root => (root, 1.0))];
        List<(T Branch, double Slack)> children = [];
        List<double> counts = [];
        var (cost, work) = (0.0, 0L);
        while (level.Count > 0)
        {
            children.Clear();
            counts.Clear();
            foreach (var (branch, count) in level)
            {
                var step = walker.Split(branch, children, budget - work, token);
                (cost, work) = (cost + (count * step.Cost), work + step.Work);
                counts.AddRange(Enumerable.Repeat(count, children.Count - counts.Count));
                if (work > budget || double.IsInfinity(cost) || token.IsCancellationRequested)
                {
                    return (double.PositiveInfinity, work);
                }
            }

            var total = children.Select((_, at) => Promise(at)).Sum();
            level.Clear();
            for (var at = 0; at < children.Count; at++)
            {
                var chance = children.Count <= width ? 1 : Math.Min(1, width * Promise(at) / total);
                if (rng.NextDouble() < chance)
                {
                    level.Add((children[at].Branch, counts[at] / chance));
                }
            }
        }

        return (cost, work);

        double Promise(int child) => counts[child] * children[child].Slack * children[child].Slack;
    }
}
