using System.Collections.Concurrent;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>
/// Lowers a ledger's bound one neighbourhood at a time. A large part's gap is the sum of many small ones that have
/// little to do with each other. One tree would have to try all their combinations, where here their costs add up.
/// Each pass surveys the gap, and starts a <see cref="LocalProof"/> at the nodes that have had the fewest.
/// </summary>
/// <param name="task">The part.</param>
/// <param name="incumbent">Its best partition.</param>
/// <param name="ledger">What bounds it so far.</param>
/// <param name="solution">The x of its relaxation.</param>
/// <param name="tries">For each node, how often its gap has been worked on.</param>
/// <param name="sweeps">Whether the relaxation lacked memory, so that <see cref="BlockSweep"/>s come first.</param>
/// <param name="rng">Seeds the proofs.</param>
internal sealed class Ascent(
    TreeTask task, Incumbent incumbent, Ledger ledger, SparseMatrix solution, byte[] tries, bool sweeps, Rng rng)
{
    /// <summary>The work of a node's first proof, and its factor for each further one.</summary>
    private const double FirstWork = 20e6;
    private const double WorkGrowth = 3;

    /// <summary>The tries of a node whose neighbourhood does not fit in memory.</summary>
    private const byte GivenUp = 24;

    /// <summary>A pass starts no more proofs once it has taken so many times the work of its survey.</summary>
    private const int WorkPerSurvey = 16;

    /// <summary>Proofs take turns of this much work, a few for each thread.</summary>
    private const long Slice = 10_000_000;
    private const int ProofsPerThread = 4;

    /// <summary>The share of the gap that a sweep must close, to be followed by another.</summary>
    private const double LeastSweepGain = 0.1;

    private readonly List<LocalProof> _active = [];
    private readonly Queue<Seed> _seeds = [];
    private readonly int[]?[] _unfinished = new int[]?[task.Root.NodeCount];
    private readonly ConcurrentBag<PairLoads[]> _spareLoads = [];

    /// <summary>For each node, when a proof last changed the loads of its pairs, and last began around it.</summary>
    private readonly long[] _changedAt = new long[task.Root.NodeCount];
    private readonly long[] _claimedAt = new long[task.Root.NodeCount];
    private Communities _best = new(incumbent.Guide);
    private BlockSweep? _sweep = sweeps ? new(task, rng) : null;
    private double _boundBeforeSweep = double.PositiveInfinity;
    private double _leftover;

    /// <summary>The tries of this pass's seeds.</summary>
    private int _round;
    private long _now;
    private long _passStart;
    private long _passEnd;

    public Ledger Ledger => ledger;

    public SparseMatrix Solution => solution;

    /// <summary>For a later search, which may have the memory for what was given up. Null during the sweeps.</summary>
    public byte[]? Tries => _sweep is null ? [.. tries.Select(count => count == GivenUp ? default : count)] : null;

    /// <summary>As of the last survey. The ledger proves at least as much.</summary>
    public double Bound { get; private set; } = double.PositiveInfinity;

    public long Work { get; private set; }

    public long Bytes =>
        ledger.Bytes + (12L * solution.EntryCount) + (_sweep?.Bytes ?? 0) + _active.Sum(proof => proof.Bytes);

    /// <summary>Whether the last survey, of the present best partition, left nothing to try.</summary>
    public bool IsStuck => _passEnd < 0 && _best.Labels == incumbent.Labels;

    public bool IsShortOfMemory { get; private set; }

    /// <summary>Surveys, or gives each proof a turn.</summary>
    public void Step(int threads, CancellationToken token)
    {
        if (_best.Labels != incumbent.Labels)
        {
            _best = new Communities(incumbent.Guide);
            Work += 10L * task.Root.NodeCount;
        }

        if (_sweep is not null)
        {
            Sweep(_sweep, threads, token);
            return;
        }

        Start(threads);
        if (_active.Count == 0)
        {
            BeginPass(threads);
            return;
        }

        var before = _active.Sum(proof => proof.Work);
        Workers.Share(_active.Count, threads, slot =>
        {
            var loads = _spareLoads.TryTake(out var spare) ? spare : [new(tries.Length), new(tries.Length)];
            _active[slot].Advance(Slice, _best, _now, loads, Math.Max(1, threads / _active.Count), token);
            _spareLoads.Add(loads);
        });

        Work += _active.Sum(proof => proof.Work) - before;
        var done = _active.FindAll(proof => proof.IsDone);
        _active.RemoveAll(proof => proof.IsDone);
        done.ForEach(Settle);
        Improve([.. done.Select(proof => proof.Transplant).OfType<Transplant>()]);
    }

    private Survey TakeStock(int threads)
    {
        ledger = ledger.Tidied();
        var survey = Survey.Of(task.Root, ledger, _best, threads);
        Bound = Math.Min(Bound, survey.Bound);
        Work += survey.Work;
        return survey;
    }

    /// <summary>Sweeps follow each other while they gain, and their rows fit.</summary>
    private void Sweep(BlockSweep sweep, int threads, CancellationToken token)
    {
        var before = sweep.Work;
        if (sweep.Step(ledger, _best, threads, token) || double.IsInfinity(Bound))
        {
            TakeStock(threads);
        }

        Work += sweep.Work - before;
        IsShortOfMemory = true;
        if (sweep.IsDone || ledger.Bytes > task.Memory)
        {
            var hasGained = _boundBeforeSweep - Bound > LeastSweepGain * (Bound - incumbent.Value);
            _sweep = hasGained && ledger.Bytes <= task.Memory ? new(task, rng) : null;
            _boundBeforeSweep = Bound;
        }
    }

    private void BeginPass(int threads)
    {
        var survey = TakeStock(threads);

        // The smallest gaps may stay, and so may a little of each that is closed.
        var allowed = (incumbent.Cutoff - incumbent.Value) / 4;
        var gaps = survey.Gaps;
        var nodes = Enumerable.Range(0, gaps.Length).Where(node => gaps[node] > 0).OrderBy(node => gaps[node]);
        var spared = 0.0;
        var open = nodes.SkipWhile(node => (spared += gaps[node]) < allowed).Reverse().ToList();
        var fewest = open.Select(node => tries[node]).Append(GivenUp).Min();
        IsShortOfMemory |= ledger.Bytes > task.Memory;
        _seeds.Clear();
        var mayTry = fewest < GivenUp && ledger.Bytes <= task.Memory;
        foreach (var node in open.Where(node => mayTry && tries[node] == fewest))
        {
            _seeds.Enqueue(new Seed(node, gaps[node], _unfinished[node]));
        }

        _round = fewest;
        _leftover = Math.Min(allowed / gaps.Sum(), 0.25);
        _passStart = ++_now;
        _passEnd = _seeds.Count == 0 ? -1 : Work + (WorkPerSurvey * survey.Work);
    }

    private void Start(int threads)
    {
        // Longer proofs need more memory, so fewer share it.
        var most = Math.Max(1, (ProofsPerThread * threads) >> (_round / 2));
        while (_active.Count < most && Work < _passEnd && _seeds.TryDequeue(out var seed))
        {
            var node = seed.Node;
            if (_claimedAt[node] < _passStart && !_active.Exists(proof => proof.Around.Places.ContainsKey(node)))
            {
                var local = new LocalTask(task.Root, ledger, solution, _leftover, task.Memory / 2 / most, threads);
                var work = (long)(FirstWork * Math.Pow(WorkGrowth, _round));
                _active.Add(new LocalProof(local, seed, _best.Labels, work, rng.Fork()));
                Work += _active[^1].Work;
            }
        }
    }

    /// <summary>Enters what a proof has found, unless another has changed one of its pairs meanwhile.</summary>
    private void Settle(LocalProof proof)
    {
        var nodes = proof.Around.Nodes;
        if (proof.Rows is not null || proof.Lemma is not null)
        {
            if (nodes.Count(node => _changedAt[node] > proof.ReadAt) > 1)
            {
                return;
            }

            _now++;
            nodes.ForEach(node => _changedAt[node] = _now);
            ledger.Release(proof.Residual.Rows, proof.Residual.Lemmas);
            ledger.Add(proof.Rows ?? new(), proof.Residual.Nodes);
            if (proof.Lemma is not null)
            {
                ledger.Add(proof.Lemma);
            }
        }

        var isTooLarge = proof.IsShortOfMemory && proof.Task.Memory == task.Memory / 2;
        IsShortOfMemory |= isTooLarge;
        var next = isTooLarge ? GivenUp : (byte)Math.Min(_round + 1, GivenUp - 1);
        var hasFailed = proof is { Rows: null, Lemma: null, Transplant: null };
        int[]? unfinished = hasFailed ? [.. nodes] : null;
        foreach (var node in nodes)
        {
            _unfinished[node] = unfinished;
            _claimedAt[node] = _passStart;
            tries[node] = hasFailed || node == proof.Seed.Node ? Math.Max(tries[node], next) : tries[node];
        }
    }

    /// <summary>Offers the best partition with the transplants that do not meet.</summary>
    private void Improve(Transplant[] transplants)
    {
        if (transplants.Length == 0)
        {
            return;
        }

        var labels = Array.ConvertAll(Labels.Singletons(tries.Length), node => _best.MatesOf(node)[0]);
        HashSet<int> taken = [];
        foreach (var transplant in transplants.Where(transplant => !taken.Overlaps(transplant.Nodes)))
        {
            taken.UnionWith(transplant.Nodes);
            transplant.ApplyTo(labels);
        }

        incumbent.Offer(labels);
        Work += 5L * (tries.Length + task.Root.Weights.Links.EntryCount);
    }
}
