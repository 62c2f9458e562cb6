using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Searches around every node for violated inequalities, and adds the best ones to the program.</summary>
internal sealed class Separator(
    Subproblem problem, PairVariables variables, RowStore rows, int[] nodeOrder, Sparsity sparsity, Rng rng)
{
    /// <summary>A round's search stops after this much work on one thread, and the next goes on from there.</summary>
    private const long MostWork = 1_000_000_000;

    private const int MostCandidates = 4_000_000;

    /// <summary>The share by which a round may enlarge the program, beyond a fixed allowance.</summary>
    private const double Growth = 0.3;

    /// <summary>Entries beyond these are slow to sweep, and allow half of that growth.</summary>
    private const int QuickEntries = 5_000_000;

    /// <summary>The share of the allowance that the threads collect, since some of their rows are the same.</summary>
    private const double CollectedShare = 1.25;

    /// <summary>The centres between two reviews of which ranks are still wanted.</summary>
    private const int CentresPerReview = 16;

    /// <summary>A row's place in the filter is fetched so many rows before.</summary>
    private const int RowsAhead = 16;

    private readonly RowFilter _known = new();
    private readonly List<Lane> _lanes = [];
    private readonly ActiveCuts _activeCuts = new(rows, problem.NodeCount);
    private readonly NodeWeights _weights = new(problem, areEven: sparsity != Sparsity.None);

    /// <summary>No other pair has a variable at first.</summary>
    private readonly int _attractingPairs = variables.Count;
    private long _work;

    public Support Support { get; } = new(problem.NodeCount);

    public long Work => _work + _lanes.Sum(lane => lane.Work);

    /// <summary>Set in a resumed search. Otherwise short pieces would all search the same first nodes.</summary>
    public bool StartsAnywhere { get; set; }

    /// <summary>The new rows take at most <paramref name="room"/> terms and entries.</summary>
    public void AddViolatedRows(RoundPlan plan, int threads, long room, CancellationToken token)
    {
        threads = Math.Clamp(variables.Count / 500, 1, threads);
        Action[] preparations = [() => Support.Rebuild(variables.All), NoteKnownRows, _activeCuts.Rebuild];
        Workers.Share(preparations.Length, threads, job => preparations[job]());
        while (_lanes.Count < threads)
        {
            var found = new Candidates(_known, _weights, sparsity);
            var searcher = new Searcher(problem, Support, _weights, _activeCuts, found, rng.Fork())
            {
                Sparsity = sparsity,
            };
            _lanes.Add(new Lane(searcher));
            _lanes[^1].Cursor = StartsAnywhere ? rng.Next(nodeOrder.Length) : 0;
        }

        if (sparsity is not (Sparsity.Cycles or Sparsity.Hubs))
        {
            LocalMatrix.Reset(_lanes.ConvertAll(lane => lane.Searcher.Matrix), threads);
        }

        foreach (var lane in _lanes)
        {
            lane.Searcher.Plan = plan;
            lane.Found.LeastViolation = plan.LeastViolation;
        }

        var mostCandidates = (int)Math.Clamp(room / 4 / threads, 1000, MostCandidates);
        var allowance = Math.Min(Math.Max(room, 0), Allowance());
        Workers.Run(threads, thread => SearchShare(thread, threads, mostCandidates, allowance, token));
        Admit(token.IsCancellationRequested ? 0 : allowance);
        _work += (10L * variables.Count) + (20L * rows.Count);
    }

    /// <summary>The terms and entries that a round may add.</summary>
    private long Allowance()
    {
        var slowEntries = Math.Max(0, rows.Size - QuickEntries);
        var growth = (long)(Growth * (rows.Size - (slowEntries / 2)));
        return growth + (sparsity == Sparsity.None ? 300L * problem.NodeCount : 0) + (6L * _attractingPairs);
    }

    private void NoteKnownRows()
    {
        var all = rows.All;
        _known.Reset((2 * all.Length) + (10 * _attractingPairs));
        for (var at = 0; at < all.Length; at++)
        {
            _known.Prefetch(all[Math.Min(at + RowsAhead, all.Length - 1)].Hash);
            if (all[at].Y > 0)
            {
                _known.Add(all[at].Hash);
            }
        }
    }

    /// <summary>A thread's centres are every so-manyth node.</summary>
    private void SearchShare(int thread, int threads, int mostCandidates, long allowance, CancellationToken token)
    {
        var lane = _lanes[thread];
        var workLimit = lane.Work + MostWork;
        var share = (nodeOrder.Length - thread + threads - 1) / threads;
        lane.Begin();
        if (thread == 0)
        {
            lane.SearchOnce();
        }

        for (var visited = 0; visited < share && !token.IsCancellationRequested; visited++)
        {
            if (lane.Work >= workLimit || lane.Found.Rows.Count >= mostCandidates)
            {
                break;
            }

            if ((visited + 1) % CentresPerReview == 0)
            {
                lane.Found.Narrow((long)(CollectedShare * allowance / threads));
            }

            lane.Cursor = (lane.Cursor + 1) % share;
            lane.SearchAround(nodeOrder[thread + (threads * lane.Cursor)]);
        }
    }

    /// <summary>Takes the best candidates, until the program has grown by its allowance.</summary>
    private void Admit(long allowance)
    {
        var before = rows.Size;
        var left = allowance;
        var lastRank = 0;
        var share = 1.0;
        for (; lastRank < Candidates.Ranks; lastRank++)
        {
            var size = _lanes.Sum(lane => lane.Found.SizeOfRank[lastRank]);
            if (size > left)
            {
                share = (double)left / size;
                break;
            }

            left -= size;
        }

        rows.Add([.. _lanes.Select(lane => (lane.Found.Rows, lane.Found.Choose(lastRank, share)))]);
        _work += (8L * (rows.Size - before)) + (30L * _lanes.Sum(lane => lane.Found.Rows.Count));

        // Rows for limits outrank all cuts, and must not shut them out of the next rounds.
        var reopens = lastRank == Candidates.Ranks && problem.Limits != CommunityLimits.None;
        _lanes.ForEach(lane => lane.Found.Clear(lastRank, reopens));
    }

    /// <summary>One thread's searches, one for each family that the problem has use for.</summary>
    private sealed class Lane(Searcher searcher)
    {
        private readonly RowSearch[] _searches =
            [.. Family.All.Select(family => family.NewSearch(searcher)).OfType<RowSearch>()];

        private long _work;

        public Searcher Searcher => searcher;

        public Candidates Found => searcher.Found;

        /// <summary>The last centre, as an index into the thread's share of the nodes.</summary>
        public int Cursor { get; set; }

        public long Work => _work + searcher.Matrix.Work;

        public void Begin() => _work += _searches.Sum(search => search.Begin());

        public void SearchOnce() => _work += _searches.Sum(search => search.Once());

        public void SearchAround(int centre)
        {
            foreach (var search in _searches)
            {
                _work += search.Around(centre);
            }
        }
    }
}
