using Qmax.Heuristics.Annealing;
using Qmax.Heuristics.Constrained;

namespace Qmax.Heuristics.Memetic;

/// <summary>
/// An island under constraints. An <see cref="Island"/> of the relaxed problem, whose results are repaired, suits rules
/// that hardly bind. It races an evolution by sweeps that know all rules, which suits those that do. Small
/// communities under limits on weight, or connected ones, also get a <see cref="PoolSearch"/>.
/// </summary>
internal sealed class ConstrainedIsland : IIsland
{
    private const int Relaxed = 0;
    private const int BySweeps = 1;

    /// <summary>Beyond so many blocks and link entries, annealing at a price is too slow to catch up.</summary>
    private const int MostPricedExtent = 500_000;

    /// <summary>The relaxed search's work for each unit of repairing a result that has not changed.</summary>
    private const int WorkPerRetry = 3;

    /// <summary>The others' work for each unit of the pool's, once they have bettered its best partition.</summary>
    private const int WorkPerTrailingPool = 3;

    private readonly RelaxedProblem _problem;
    private readonly Island _relaxed;
    private readonly Repair _repair;
    private readonly Evolution? _bySweeps;
    private readonly PoolSearch? _pool;
    private readonly Race _race;
    private readonly double _tolerance;

    /// <summary>Below every value: that of a relaxed search whose repairs all fail.</summary>
    private readonly double _failure;
    private int[]? _lastRelaxed;
    private bool _poolLeads = true;
    private double _bestValue = double.NegativeInfinity;

    public ConstrainedIsland(RelaxedProblem problem, Rng rng, Func<double>? timeUsed = null)
    {
        _problem = problem;
        _tolerance = 1e-9 * Blocks.Weights.Unit();
        _relaxed = new Island(problem.Weights, rng.Fork(), timeUsed, problem.Limit);
        _repair = new Repair(Blocks, rng.Fork());
        if (Annealer(rng) is { } annealer)
        {
            _bySweeps = new(new SweepBreeder(annealer, _tolerance, rng, timeUsed), Blocks.Count, _tolerance, rng);
            _pool = PoolSearch.Suits(Blocks) ? new PoolSearch(Blocks, rng.Fork()) : null;
        }

        _failure = -Blocks.Weights.Links.Magnitude - Blocks.Weights.NullMagnitude();
        _race = new Race(_tolerance);
    }

    public int[]? Best { get; private set; }

    public long Work => RacedWork + (_pool?.Work ?? 0);

    public int Epochs => Math.Max(_relaxed.Epochs, _bySweeps?.Epochs ?? 0);

    private Blocks Blocks => _problem.Blocks;

    private long RacedWork => _relaxed.Work + _repair.Work + (_bySweeps?.OwnWork ?? 0);

    public void Add(int[] labels, CancellationToken token)
    {
        var lifted = Blocks.Lift(labels);
        if ((_repair.IsFeasible(lifted) ? lifted : _repair.Run(_problem.Lift(labels), token)) is not { } feasible)
        {
            return;
        }

        var value = Consider(feasible);
        if (_race.Leads(Relaxed))
        {
            _relaxed.Add(Blocks.Weight is null ? feasible : _problem.WithinLimit(feasible), token);
        }
        else
        {
            _bySweeps?.Consider(new Member(feasible, value));
        }
    }

    public void Step(CancellationToken token)
    {
        if (_pool?.Work * (_poolLeads || Best is null ? 1 : WorkPerTrailingPool) < RacedWork)
        {
            if (_pool!.Step(Best is null ? null : Blocks.Lift(Best), token) is { } pooled)
            {
                _bySweeps!.Consider(new Member(pooled, Consider(pooled)));
                _poolLeads = true;
            }

            return;
        }

        if (_bySweeps is null || _race.Next == Relaxed)
        {
            var value = Relax(token) is { } repaired ? Consider(repaired) : _failure;
            _race.Record(Relaxed, _relaxed.Work + _repair.Work, value);
            return;
        }

        var before = _bySweeps.Champion;
        _bySweeps.Step(token);
        if (_bySweeps.Champion != before)
        {
            Consider(_bySweeps.Champion.Labels);
        }

        _race.Record(BySweeps, _bySweeps.OwnWork, _bySweeps.OwnValue);
    }

    /// <summary>A limit on the number of communities alone is just a number of labels, which is far faster.</summary>
    private IAnnealer? Annealer(Rng rng)
    {
        var (weights, most) = (Blocks.Weights, Blocks.MaxCommunities);
        if (Placement.LimitsOnlyTheCount(Blocks) && most <= SparseAnnealer.LabelLimit && SparseAnnealer.Suits(weights))
        {
            return new SparseAnnealer(weights, rng, most);
        }

        return Blocks.Count + weights.Links.EntryCount <= MostPricedExtent ? new PricedAnnealer(Blocks, rng) : null;
    }

    /// <summary>Advances the relaxed search, and returns its best result repaired, if a repair was due.</summary>
    private int[]? Relax(CancellationToken token)
    {
        _relaxed.Step(token);
        var leastWork = (_relaxed.Best == _lastRelaxed ? WorkPerRetry : 1) * _repair.Work;
        var isDue = _relaxed.Work >= leastWork && !token.IsCancellationRequested;
        return isDue ? _repair.Run(_lastRelaxed = _relaxed.Best, token) : null;
    }

    /// <summary>
    /// Keeps feasible labels of the blocks if they are the best, and returns their value above singletons.
    /// </summary>
    private double Consider(int[] labels)
    {
        var value = Blocks.Weights.RawValue(labels) - Blocks.Weights.Constant;
        if (value > _bestValue + _tolerance)
        {
            (_bestValue, _poolLeads) = (value, false);
            Best = Blocks.Project(labels);
        }

        return value;
    }
}
