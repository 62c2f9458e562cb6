using Qmax.Heuristics.Annealing;
using Qmax.Heuristics.Multilevel;

namespace Qmax.Heuristics.Memetic;

/// <summary>
/// An island without constraints, on which two evolutions race: one by Leiden's moves and one by sweeps. The first
/// keeps the best of both.
/// </summary>
internal sealed class Island : IIsland
{
    private const int ByLeiden = 0;
    private const int BySweeps = 1;

    /// <summary>The passes over the graph that sweeps must have cost, to be worth a crossing.</summary>
    private const int PassesPerCrossing = 300;

    private readonly Level _graph;
    private readonly LeidenBreeder _breeder;
    private readonly Evolution _byLeiden;
    private readonly Lazy<Evolution> _bySweeps;
    private readonly Race _race;
    private readonly bool _canSweep;

    /// <summary>On <see cref="LocalProblems"/>, the sweeps go first, and each of their results is crossed.</summary>
    private readonly bool _isLocal;

    /// <summary>The work of the sweeps when one of their results was last crossed.</summary>
    private long _crossedAt;

    /// <param name="weights">The objective.</param>
    /// <param name="rng">The source of all choices.</param>
    /// <param name="timeUsed">The share of the time limit that has passed, if cooling may be planned by it.</param>
    /// <param name="limit">A size limit. The sweeps do not keep it, and fall behind where it binds.</param>
    public Island(PairWeights weights, Rng rng, Func<double>? timeUsed = null, SizeLimit? limit = null)
    {
        var search = new MultilevelSearch(weights, rng, limit: limit);
        var (tolerance, own) = (search.Space.Tolerance, rng.Fork());
        _isLocal = limit is null && LocalProblems.Includes(weights);
        _graph = search.Graph;
        _breeder = new LeidenBreeder(search);
        _byLeiden = new Evolution(_breeder, _graph.Size, tolerance, rng);
        _bySweeps = new(() => new(Sweeper(), _graph.Size, tolerance, own));
        _canSweep = _isLocal || (_graph.Size > 1 && (DenseWeights.Suits(weights) || SparseAnnealer.Suits(weights)));
        _race = new Race(tolerance);

        IBreeder Sweeper() =>
            _isLocal ? new LocalBreeder(weights, own) : new SweepBreeder(Annealer(), tolerance, own, timeUsed);

        IAnnealer Annealer() => DenseWeights.Suits(weights)
            ? new DenseAnnealer(new DenseWeights(weights), own)
            : new SparseAnnealer(weights, own);
    }

    public int[] Best => _byLeiden.Champion.Labels;

    public long Work => _breeder.Work + (Started?.OwnWork ?? 0);

    public int Epochs => Math.Max(_byLeiden.Epochs, Started?.Epochs ?? 0);

    private Evolution? Started => _bySweeps.IsValueCreated ? _bySweeps.Value : null;

    public void Add(int[] labels, CancellationToken token)
    {
        _graph.Check(labels);
        var guest = _breeder.MemberOf([.. labels]);
        if (_race.Leads(ByLeiden))
        {
            CrossWithBest(guest, token);
        }
        else
        {
            _byLeiden.Consider(guest);
            _bySweeps.Value.Consider(guest);
        }
    }

    public void Step(CancellationToken token)
    {
        if (!_canSweep || (_race.Next == ByLeiden && !(_isLocal && Started is null)))
        {
            _byLeiden.Step(token);
            _race.Record(ByLeiden, _byLeiden.OwnWork, _byLeiden.OwnValue);
            return;
        }

        var sweeps = _bySweeps.Value;
        var before = sweeps.Champion;
        sweeps.Step(token);
        var value = sweeps.Champion == before ? double.NegativeInfinity : TakeOver(sweeps, token);
        _race.Record(BySweeps, sweeps.OwnWork, value);
    }

    /// <summary>Returns the exact value. Beyond the size limit, a partition is worth no more than singletons.</summary>
    private double TakeOver(Evolution sweeps, CancellationToken token)
    {
        var guest = _breeder.MemberOf([.. sweeps.Champion.Labels]);
        var isDue = _isLocal || sweeps.OwnWork - _crossedAt > WorkUnits.PerVisit * PassesPerCrossing * _graph.Extent;
        if (guest.Value > 0 && isDue)
        {
            _crossedAt = sweeps.OwnWork;
            CrossWithBest(guest, token);
        }

        _byLeiden.Consider(guest);
        return Math.Max(0, guest.Value);
    }

    private void CrossWithBest(Member guest, CancellationToken token)
    {
        var host = _byLeiden.Champion;
        _byLeiden.Consider(guest);
        if (host.Value > 0 && !token.IsCancellationRequested)
        {
            _breeder.Token = token;
            foreach (var child in _breeder.Cross(host, guest).Concat(_breeder.Cross(guest, host)).OfType<Member>())
            {
                _byLeiden.Consider(child);
            }
        }
    }
}
