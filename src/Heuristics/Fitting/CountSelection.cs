using Qmax.Heuristics.Common;

namespace Qmax.Heuristics.Fitting;

/// <summary>Chooses the number of communities by cross-validation: the least that predicts hidden edges within one standard error of the best.</summary>
internal sealed class CountSelection
{
    private const int Parts = 5;

    /// <summary>With this many hidden edges, more folds would change little.</summary>
    private const int EnoughHidden = 4000;

    private const int MostMisses = 3;

    private readonly SortedDictionary<int, double[]> _scores = [];
    private readonly Fold[] _folds;
    private readonly Rng _rng;
    private readonly int _threads;
    private readonly int _most;
    private readonly Action<LatentModel>? _onFitted;

    public CountSelection(Graph graph, ModelFamily family, FitOptions options, Rng rng, Action<LatentModel>? onFitted)
    {
        (_rng, _threads, _onFitted) = (rng, options.Threads, onFitted);
        var edges = graph.Edges.ToArray();
        rng.Shuffle(edges.AsSpan());
        var folds = edges.Length < Parts ? 0 : (int)Math.Min(Parts, Math.Ceiling((double)EnoughHidden * Parts / edges.Length));
        _folds = [.. Enumerable.Range(0, folds).Select(fold =>
        {
            var (from, to) = ((int)((long)fold * edges.Length / Parts), (int)((fold + 1L) * edges.Length / Parts));
            return new Fold(graph, [.. edges[..from], .. edges[to..]], edges[from..to], family, rng);
        })];

        // Each fold holds two models at once, and the final fit needs room for the best so far and a new one.
        _most = folds == 0 ? 1 : (int)Math.Clamp(family.MostCells(options) / (2L * folds * graph.NodeCount), 1, Math.Max(1, graph.NodeCount / 2));
    }

    private int Best => _scores.MaxBy(entry => entry.Value.Sum()).Key;

    public int Choose(CancellationToken token)
    {
        // Steps grow with the count, and faster on large graphs, where each try is dear.
        var growth = _folds.Length > 1 ? 1.3 : 2;
        for (int count = 1, misses = 0; _most > 1 && misses < MostMisses && Try(count, token) && count < _most;)
        {
            misses = count == Best ? 0 : misses + (_folds.Length > 1 ? 1 : 2);
            count = Math.Min(_most, Math.Max(count + 1, (int)(count * growth)));
        }

        // Then the gaps on both sides of the choice are halved until they are small.
        while (_scores.Count > 0)
        {
            var choice = Choice();
            int[] gaps = [_scores.Keys.LastOrDefault(count => count < choice, choice) - choice, _scores.Keys.FirstOrDefault(count => count > choice, choice) - choice];
            var gap = gaps.MaxBy(Math.Abs);
            if (Math.Abs(gap) <= Math.Max(1, choice * (growth - 1) / 4) || !Try(choice + (gap / 2), token))
            {
                return choice;
            }
        }

        return 1;
    }

    private int Choice()
    {
        var best = _scores[Best];
        return _scores.First(entry =>
        {
            var losses = best.Zip(entry.Value, (a, b) => a - b).ToArray();
            var mean = losses.Average();
            return losses.Sum() <= Math.Sqrt(losses.Sum(loss => (loss - mean) * (loss - mean))) + 1e-9;
        }).Key;
    }

    /// <summary>Returns false, and records nothing, if the time ran out.</summary>
    private bool Try(int count, CancellationToken token)
    {
        if (token.IsCancellationRequested)
        {
            return false;
        }

        var outcomes = Trials.Each(_folds.Length, _threads, _rng, (fold, rng) => _folds[fold].Try(count, rng, Math.Max(1, _threads / _folds.Length), token), token).ToList();
        if (token.IsCancellationRequested)
        {
            return false;
        }

        _scores[count] = [.. outcomes.SelectMany(outcome => outcome.Scores)];
        outcomes.ForEach(outcome => _onFitted?.Invoke(outcome.Model));
        return true;
    }
}
