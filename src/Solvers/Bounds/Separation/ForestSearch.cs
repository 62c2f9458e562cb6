using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>
/// Finds violated <see cref="ForestRow"/>s: spanning forests of the greatest sum of x, by Prim's algorithm. The first
/// try of a round is exact, and noise varies the others among the many that nearly tie.
/// </summary>
internal static class ForestSearch
{
    private const int Tries = 24;
    private const double MostNoise = 0.1;

    /// <summary>A row counts its terms in 16 bits.</summary>
    private const int MostNodes = short.MaxValue / 2;

    /// <summary>Returns the work done.</summary>
    public static long Search(Subproblem problem, Support support, Candidates found, Rng rng)
    {
        var nodeCount = problem.NodeCount;
        if (problem.Limits.MinCommunities == 1 || nodeCount > MostNodes)
        {
            return 0;
        }

        var work = 0L;
        List<RowTerm> terms = [];
        for (var attempt = 0; attempt < Tries; attempt++)
        {
            var noise = attempt == 0 ? 0 : MostNoise * Math.Pow(rng.NextDouble(), 3);
            var violation = Grow(support, noise, rng, terms) - (nodeCount - problem.Limits.MinCommunities);
            work += 10L * nodeCount * (10 + support.MeanPartners);
            if (violation > found.LeastViolation)
            {
                // There are few such rows, so their score puts them first.
                found.Add(RowKind.Forest, CollectionsMarshal.AsSpan(terms), (1 + violation) * nodeCount, nodeCount);
            }
            else if (attempt == 0)
            {
                break;
            }
        }

        return work;
    }

    /// <summary>Lists the pairs of a forest, and returns their sum of x.</summary>
    private static double Grow(Support support, double noise, Rng rng, List<RowTerm> terms)
    {
        terms.Clear();
        var isReached = new bool[support.NodeCount];
        var bestScore = new double[support.NodeCount];
        var frontier = new PriorityQueue<(int From, int Node, float X), double>();
        var sum = 0.0;
        foreach (var root in rng.Permutation(support.NodeCount).Where(root => !isReached[root]))
        {
            Reach(root);
            while (frontier.TryDequeue(out var pair, out _))
            {
                if (!isReached[pair.Node])
                {
                    terms.AddRange(new RowTerm(pair.From, 1), new RowTerm(pair.Node, 1));
                    sum += pair.X;
                    Reach(pair.Node);
                }
            }
        }

        return sum;

        void Reach(int node)
        {
            isReached[node] = true;
            foreach (var (other, x) in support.Of(node))
            {
                if (!isReached[other] && x + (noise * rng.NextDouble()) is var score && score > bestScore[other])
                {
                    bestScore[other] = score;
                    frontier.Enqueue((node, other, x), -score);
                }
            }
        }
    }
}
