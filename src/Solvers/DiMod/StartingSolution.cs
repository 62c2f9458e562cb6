using System.Numerics.Tensors;
using Qmax.Solvers.Formulations;

namespace Qmax.Solvers.DiMod;

/// <summary>A short annealing of a reduced model. It gives the back end a good hint in a few milliseconds, which prunes most of its tree.</summary>
internal static class StartingSolution
{
    private const int Sweeps = 300;
    private const int GreedySweeps = 5;

    /// <summary>A feasible module for each block, no worse than each block's first choice, which must be feasible.</summary>
    public static int[] Of(Allocation task, Rng rng, CancellationToken token)
    {
        var blocks = task.Blocks;
        var start = Array.ConvertAll(task.Choices, choices => choices[0]);
        var (modules, sizes) = (start.ToArray(), task.Occupied.ToArray());

        // pulls[m][n] is the weight between block n and all that stands in module m.
        double[][] pulls = [.. Enumerable.Range(0, task.Modules).Select(m => Enumerable.Range(0, blocks.Count).Select(n => task.Pulls?[n][m] ?? 0).ToArray())];
        var pairs = new double[blocks.Count][];
        for (var n = 0; n < blocks.Count; n++)
        {
            blocks.Weights.FillRow(n, pairs[n] = new double[blocks.Count]);
            Put(n, 1);
        }

        // Heat enough to move hubs melts all else, so its level is drawn anew each time.
        var typical = pairs.Average(row => TensorPrimitives.Max<double>(row));
        var (hottest, coldest) = (0.4 * Math.Pow(6, rng.NextDouble()), 0.1);
        for (var sweep = 0; sweep < Sweeps + GreedySweeps && !token.IsCancellationRequested; sweep++)
        {
            var temperature = sweep < Sweeps ? typical * hottest * Math.Pow(coldest / hottest, sweep / (double)Sweeps) : 0;
            for (var n = 0; n < blocks.Count; n++)
            {
                var (best, bestScore) = (modules[n], double.NegativeInfinity);
                foreach (var m in task.Choices[n])
                {
                    // The best choice under Gumbel noise is a draw from the Boltzmann distribution.
                    if (pulls[m][n] + (8 * temperature) >= pulls[modules[n]][n] && (m == modules[n] || Fits(n, m))
                        && pulls[m][n] - (temperature * Math.Log(-Math.Log(Math.Max(rng.NextDouble(), 1e-300)))) is var score && score > bestScore)
                    {
                        (best, bestScore) = (m, score);
                    }
                }

                if (best != modules[n])
                {
                    Put(n, -1);
                    modules[n] = best;
                    Put(n, 1);
                }
            }
        }

        return task.RawValue(modules) > task.RawValue(start) ? modules : start;

        bool Allowed(int size) => size == 0 || (size >= blocks.MinSize && size <= blocks.MaxSize);

        bool Fits(int n, int m) => Allowed(sizes[m] + blocks.Sizes[n]) && Allowed(sizes[modules[n]] - blocks.Sizes[n]);

        void Put(int n, int sign)
        {
            sizes[modules[n]] += sign * blocks.Sizes[n];
            TensorPrimitives.MultiplyAdd<double>(pairs[n], sign, pulls[modules[n]], pulls[modules[n]]);
        }
    }
}
