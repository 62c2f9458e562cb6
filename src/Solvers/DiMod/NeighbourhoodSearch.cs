using Qmax.Solvers.Backends;
using Qmax.Solvers.Formulations;

namespace Qmax.Solvers.DiMod;

/// <summary>
/// DiMod's second stage: each module's blocks are released in random batches, and a reduced MIP places each batch anew.
/// It keeps its place between calls. OR-Tools loads with the first batch that needs a solver.
/// </summary>
internal sealed class NeighbourhoodSearch(Blocks blocks, Rng rng, Backend backend, int relaxedNodes = 60)
{
    /// <summary>How often a module's batches grow along links rather than being drawn uniformly.</summary>
    private const double ConnectedShare = 0.75;

    private readonly double _tolerance = 1e-9 * blocks.Weights.Unit();
    private readonly Queue<int[]> _batches = [];

    /// <summary>The effort so far, the same in every run, in units of about one link visited by a heuristic.</summary>
    public long Work { get; private set; }

    /// <summary>
    /// A reduced model knows the sizes of the modules around it, but not their weights or their shape.
    /// </summary>
    public static bool Honours(PartitionConstraints rules) => Demands.Of(rules) is { Weight: null, Adjacency: null };

    /// <summary>
    /// Improves feasible labels of the nodes in place, until this call has done so much work or the iteration ends. The
    /// last batch may overshoot the limit. The labels stay feasible, end compact, and never get worse. Returns whether
    /// they got better.
    /// </summary>
    public bool Improve(int[] nodeLabels, long workLimit, CancellationToken token, Action<int[]>? onGain = null)
    {
        var labels = blocks.Lift(nodeLabels);
        if (_batches.Count == 0)
        {
            Plan(labels);
        }

        var started = Work;
        var improved = false;
        while (Work - started < workLimit && !token.IsCancellationRequested && _batches.TryDequeue(out var batch))
        {
            // The caller may have changed the labels since the batch was drawn.
            if (Place(labels, [.. batch.Where(block => labels[block] == labels[batch[0]]).Order()], token))
            {
                improved = true;
                onGain?.Invoke(blocks.Project(labels));
            }
        }

        Labels.Compact(labels);
        blocks.Project(labels).CopyTo(nodeLabels, 0);
        return improved;
    }

    private void Plan(int[] labels)
    {
        var modules = Labels.Groups(labels, labels.Max() + 1);
        rng.Shuffle(modules.AsSpan());
        foreach (var members in modules)
        {
            rng.Shuffle(members.AsSpan());
            var ordered = rng.NextDouble() < ConnectedShare ? Spread(members) : members;
            foreach (var batch in ordered.Chunk(relaxedNodes))
            {
                _batches.Enqueue(batch);
            }
        }
    }

    /// <summary>
    /// Orders a module's shuffled members so that each batch grows along links from a random block: a cluster can only
    /// move if it is released whole.
    /// </summary>
    private int[] Spread(int[] members)
    {
        var left = members.ToHashSet();
        var order = new List<int>(members.Length);
        var frontier = new Queue<int>();
        foreach (var seed in members)
        {
            frontier.Enqueue(seed);
            while (frontier.TryDequeue(out var block))
            {
                if (!left.Remove(block))
                {
                    continue;
                }

                order.Add(block);
                foreach (var neighbor in blocks.Weights.Links.ColumnsOf(block))
                {
                    if (left.Contains(neighbor))
                    {
                        frontier.Enqueue(neighbor);
                    }
                }

                if (order.Count % relaxedNodes == 0)
                {
                    frontier.Clear();
                }
            }
        }

        return [.. order];
    }

    private static int[] With(int[] modules, int[] open, int[] chosen)
    {
        var merged = modules.ToArray();
        foreach (var (at, block) in open.Index())
        {
            merged[block] = chosen[at];
        }

        return merged;
    }

    private bool Place(int[] labels, int[] batch, CancellationToken token)
    {
        Work += (4L * blocks.Count) + (100L * batch.Length * batch.Length);
        var release = new ReleasedBatch(blocks, labels, batch);
        var (modules, open, task) = release.Reduce();
        if (task is not null)
        {
            modules = SolveNarrowed(release, With(modules, open, BatchAnnealing.Of(task, rng, token)), token);
        }

        var gain = release.Gain(modules);
        if (gain >= 0)
        {
            release.Apply(modules, labels);
        }

        return gain > _tolerance;
    }

    /// <summary>The better of the hint and what the back end makes of it.</summary>
    private int[] SolveNarrowed(ReleasedBatch release, int[] hint, CancellationToken token)
    {
        release.Narrow(hint, rng);
        var (modules, open, task) = release.Reduce();
        if (task is not null && !token.IsCancellationRequested)
        {
            // Narrowing can leave a hinted choice dominated.
            int StartOf(int block, int at) => task.Choices[at].Contains(hint[block]) ? hint[block] : modules[block];
            int[] start = [.. open.Select(StartOf)];
            var model = new DiModModel(task, CancellationToken.None);
            var request = new MipRequest(backend, rng.Next(1 << 20)) { Brief = true, Hint = model.Encode(start) };
            var outcome = Mip.Solve(model.Model, request, token);
            Work += outcome.Work;
            modules = With(modules, open, outcome.Values is { } values ? model.Decode(values) : start);
        }

        return release.Gain(modules) >= release.Gain(hint) ? modules : hint;
    }
}
