using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>What all local proofs of one pass share.</summary>
/// <param name="Part">The whole part.</param>
/// <param name="Ledger">Its rows and lemmas.</param>
/// <param name="Solution">The x of its relaxation.</param>
/// <param name="Leftover">The share of a neighbourhood's gap that its proof may leave.</param>
/// <param name="Memory">The bytes that one proof may take.</param>
/// <param name="Threads">The most that one proof may get.</param>
internal sealed record LocalTask(
    Subproblem Part, Ledger Ledger, SparseMatrix Solution, double Leftover, long Memory, int Threads);

/// <summary>Where a local proof starts.</summary>
/// <param name="Node">One of the part.</param>
/// <param name="Gap">Its share of the gap.</param>
/// <param name="Earlier">The nodes on which a proof around it ran out of work, if one did.</param>
internal sealed record Seed(int Node, double Gap, int[]? Earlier);

/// <summary>
/// Tries to close the gap around one node, by proving that the best partition is also best for the
/// <see cref="Residual"/> problem of a neighbourhood. A partition that beats it there is either better for the whole
/// part, or takes advantage of the border. Then the neighbourhood grows where the two differ.
/// </summary>
internal sealed class LocalProof
{
    private const int FirstSize = 24;
    private const double Growth = 1.6;

    /// <summary>With fewer nodes, a variable for every pair is worth its stronger rows.</summary>
    private const int LeastSparseNodes = 100;

    /// <summary>A bound that closes less than this share of the neighbourhood's gap is not worth keeping.</summary>
    private const double LeastGain = 0.3;

    /// <summary>
    /// Where a proof may leave more than the first share of the gap, partial gains add up to one. So a rival counts
    /// only if it keeps the second share open.
    /// </summary>
    private const double CoarseLeftover = 1e-4;
    private const double BeatingShare = 0.5;

    private readonly long _mostWork;
    private readonly Rng _rng;
    private long _earlierWork;
    private Attempt? _attempt;

    public LocalProof(LocalTask task, Seed seed, int[] labels, long mostWork, Rng rng)
    {
        (Task, _mostWork, _rng) = (task, mostWork, rng);
        Seed = seed;
        Around = new Neighbourhood(task.Part.Weights, task.Part.Unit, task.Solution, task.Ledger);
        Around.Begin(seed.Node, seed.Gap, labels);
        Around.Resume(seed.Earlier ?? []);
        Around.GrowTo(FirstSize);
    }

    public LocalTask Task { get; }

    public Seed Seed { get; }

    public Neighbourhood Around { get; }

    public long Work => _earlierWork + Around.Work + (_attempt?.Tree.Work ?? 0);

    public long Bytes => _attempt?.Tree.Bytes ?? 0;

    public bool IsDone { get; private set; }

    public bool IsShortOfMemory { get; private set; }

    /// <summary>When the residual problem was read from the ledger, by the caller's count.</summary>
    public long ReadAt { get; private set; }

    /// <summary>At most one of these three is set, once the proof is done.</summary>
    public InequalityList? Rows { get; private set; }

    public Lemma? Lemma { get; private set; }

    public Transplant? Transplant { get; private set; }

    /// <summary>The problem that <see cref="Rows"/> or <see cref="Lemma"/> bound.</summary>
    public Residual Residual => _attempt!.Residual;

    /// <param name="work">About so much is done.</param>
    /// <param name="best">The part's best partition.</param>
    /// <param name="now">The caller's count of the ledger's changes.</param>
    /// <param name="loads">Two, for this thread alone.</param>
    /// <param name="threads">Those that its tree may use.</param>
    /// <param name="token">Stops it.</param>
    public void Advance(long work, Communities best, long now, PairLoads[] loads, int threads, CancellationToken token)
    {
        for (var end = Work + work; !IsDone && Work < end && !token.IsCancellationRequested;)
        {
            if (_attempt is null)
            {
                ReadAt = now;
                Begin(best, loads);
            }
            else if (_attempt.IsBeaten)
            {
                TakeHint(_attempt, best, token);
            }
            else if (_attempt.IsAtRoot)
            {
                TightenRoot(_attempt, token);
            }
            else
            {
                Branch(_attempt, threads, token);
            }
        }
    }

    private void Begin(Communities best, PairLoads[] loads)
    {
        var residual = new Residual(
            Task.Part.Weights,
            Task.Ledger,
            [.. Around.Nodes],
            (node, listed) => Around.ListLikelyPartners(node, best, listed),
            loads);
        var weights = residual.Weights;
        _earlierWork += residual.Work + 50_000;
        var labels = best.On(residual.Nodes);
        var value = weights.RawValue(labels);
        var gap = residual.Before - value;
        if (gap < Seed.Gap / 2 && !Around.IsWhole)
        {
            // The seed's gap lies on pairs and rows that still reach outside.
            Around.GrowTo((int)(Growth * Around.Nodes.Count));
            IsDone = Work >= _mostWork;
            return;
        }

        // Rounding to the grid must not cost what the proof gains.
        var noise = (8 * RoundingError.InWeights(weights)) + (Task.Ledger.Grid * weights.Links.EntryCount / 4);
        var tolerance = new ProofTolerance(weights, step: 0, () => Math.Max(Task.Leftover * gap, noise / 4));
        var goal = new Incumbent(weights, tolerance, Polishers.WithoutRules(weights, Task.Threads, _rng));
        goal.Offer(labels);
        var settings = new TreeSettings { UsesTwins = false, Sparsity = SparsityOf(weights) };
        var root = new Subproblem(weights, Labels.Singletons(weights.NodeCount), CommunityLimits.None);
        var proofs = new ProofStore(1 / Task.Ledger.Grid);
        var origin = new NodeOrigin(root, residual.StartFrom(Task.Solution), TrivialBound.Of(weights), Depth: 0);
        var task = new TreeTask(root, goal, tolerance, settings, Task.Memory) { Proofs = proofs };
        _attempt = new Attempt(residual, new BranchAndBound(task, origin, [], _rng.Fork()), goal, proofs, labels, value)
        {
            Cutoff = Math.Max(goal.Cutoff, value + (Task.Leftover > CoarseLeftover ? BeatingShare * gap : 0)),
        };
        IsShortOfMemory = !origin.Fits(Task.Memory) || !Relaxation.CanHold(weights.Links.EntryCount / 2, Task.Memory);
        IsDone = IsShortOfMemory || gap <= noise;
    }

    private Sparsity SparsityOf(PairWeights residual) =>
        residual.NodeCount < LeastSparseNodes ? Sparsity.None
        : Task.Part.Weights.Rank > 0 ? Sparsity.Stars
        : LocalProblems.HasFewLinks(residual) ? Sparsity.Cycles
        : Sparsity.None;

    private void TightenRoot(Attempt attempt, CancellationToken token)
    {
        var root = attempt.Tree.TightenRoot(attempt.Tree.Work + 1, token);
        var isClosed = root.Bound < attempt.Goal.Cutoff;
        if (attempt.IsBeaten || (!isClosed && !root.HasStalled && Work < _mostWork))
        {
            return;
        }

        // Rows are better than a lemma, as later neighbourhoods can release some and keep the others.
        var rows = (root.Proof.Bound <= root.Bound ? root.Proof.Multipliers?.Rows : null) ?? new();
        Rows = attempt.IsWorthKeeping(root.Bound + Task.Ledger.RoundingLoss(rows)) ? rows : null;
        IsDone = Rows is not null || isClosed || Work >= _mostWork;
        attempt.IsAtRoot = false;
    }

    private void Branch(Attempt attempt, int threads, CancellationToken token)
    {
        var tree = attempt.Tree;
        tree.Advance(Math.Min(tree.Work / 8, 20_000_000), threads, token);
        IsShortOfMemory = tree.IsOutOfMemory;
        IsDone = !attempt.IsBeaten && (tree.IsComplete || IsShortOfMemory || Work >= _mostWork);
        if (IsDone && attempt.IsWorthKeeping(tree.Bound))
        {
            var kept = attempt.Proofs.Snapshot(tree.Proof);
            var noOpening = attempt.Proofs.KeepForNow(" "u8.ToArray());
            var text = Packing.AsOne(ProofText.Of(attempt.Proofs, [(noOpening, kept)]));
            Lemma = new Lemma(Residual.Nodes, Residual.Weights.Links, kept.Proven, text);
        }
    }

    private void TakeHint(Attempt attempt, Communities best, CancellationToken token)
    {
        var rival = attempt.Goal.Guide;
        (Transplant, var work) = Transplant.Try(Task.Part.Weights, best, Around, rival, _rng, token);
        _earlierWork += work;
        var leftOut = Task.Part.Weights.Rank > 0 ? attempt.Residual.LeftOutOf(rival).ToList() : [];
        IsDone = Transplant is not null || (Around.IsWhole && leftOut.Count == 0) || Work >= _mostWork;
        if (IsDone)
        {
            return;
        }

        leftOut.ForEach(pair => Around.AddDistant(pair.A, pair.B));
        var repulsion = leftOut.Sum(pair => Task.Part.Weights.Null(pair.A, pair.B));
        if (attempt.Goal.Value - repulsion >= attempt.Cutoff)
        {
            GrowWhereTheyDiffer(attempt, rival);
        }

        _earlierWork += attempt.Tree.Work;
        _attempt = null;
    }

    private void GrowWhereTheyDiffer(Attempt attempt, int[] rival)
    {
        var labels = attempt.Labels;
        var changed = Lemma.PairsOf(attempt.Residual.Weights.Links)
            .Where(pair => rival[pair.Source] == rival[pair.Target] != (labels[pair.Source] == labels[pair.Target]));
        foreach (var place in changed.SelectMany(pair => new[] { pair.Source, pair.Target }).Distinct())
        {
            Around.Stress(attempt.Residual.Nodes[place]);
        }

        Around.GrowTo((int)(Growth * Around.Nodes.Count));
    }

    /// <summary>The search of one residual problem.</summary>
    /// <param name="Residual">The problem.</param>
    /// <param name="Tree">Its tree.</param>
    /// <param name="Goal">Its best partition.</param>
    /// <param name="Proofs">Keeps the tree's text.</param>
    /// <param name="Labels">The part's best partition on it.</param>
    /// <param name="Value">The value of that.</param>
    private sealed record Attempt(
        Residual Residual, BranchAndBound Tree, Incumbent Goal, ProofStore Proofs, int[] Labels, double Value)
    {
        /// <summary>The value from which a partition counts as better.</summary>
        public required double Cutoff { get; init; }

        public bool IsAtRoot { get; set; } = true;

        public double Gap => Residual.Before - Value;

        public bool IsBeaten => Goal.Value >= Cutoff;

        public bool IsWorthKeeping(double bound) => bound < Residual.Before - (LeastGain * Gap);
    }
}
