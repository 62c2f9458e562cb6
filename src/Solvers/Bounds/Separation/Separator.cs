using Qmax.Solvers.Bounds.PairLp;

namespace Qmax.Solvers.Bounds.Separation;

/// <summary>Searches around every node for violated inequalities, and adds the best ones to the program.</summary>
internal sealed class Separator(Subproblem problem, PairVariables variables, RowStore rows, int[] nodeOrder, Rng rng)
{
    /// <summary>A round's search stops after this much work on one thread, and the next goes on from there.</summary>
    private const long MostWork = 1_000_000_000;

    private const int MostCandidates = 4_000_000;

    /// <summary>Searches around every node. Its weight and the rows whose home it is give it more.</summary>
    private const int LeastAttempts = 10;
    private const int AttemptsPerWeight = 30;
    private const double AttemptsPerRow = 0.8;

    /// <summary>The share of searches that start from an active row.</summary>
    private const double MutationShare = 0.9;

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
    private readonly List<Searches> _searches = [];
    private readonly int[] _homeStarts = new int[problem.NodeCount + 1];
    private readonly NodeWeights _weights = new(problem);

    /// <summary>No other pair has a variable at first.</summary>
    private readonly int _attractingPairs = variables.Count;

    /// <summary>Where the terms of each parent lie in the store.</summary>
    private (int Start, int Count)[] _rowsByHome = [];
    private long _work;

    public Support Support { get; } = new(problem.NodeCount);

    public long Work => _work + _searches.Sum(searches => searches.Work);

    /// <summary>Set in a search that is resumed. Otherwise short pieces would all search the same first nodes.</summary>
    public bool StartsAnywhere { get; set; }

    /// <summary>The new rows take at most <paramref name="room"/> terms and entries.</summary>
    public void AddViolatedRows(Pace pace, int threads, long room, CancellationToken token)
    {
        threads = Math.Clamp(variables.Count / 500, 1, threads);
        Action[] preparations = [() => Support.Rebuild(variables.All), NoteKnownRows, IndexParents];
        Workers.Share(preparations.Length, threads, job => preparations[job]());
        while (_searches.Count < threads)
        {
            var matrix = new LocalMatrix(Support, _weights);
            _searches.Add(new Searches(problem, Support, matrix, new Candidates(_known, _weights), rng.Fork()));
            _searches[^1].Cursor = StartsAnywhere ? rng.Next(nodeOrder.Length) : 0;
        }

        LocalMatrix.Reset(_searches.ConvertAll(searches => searches.Matrix), threads);
        _searches.ForEach(searches => searches.Follow(pace));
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
        return growth + (300L * problem.NodeCount) + (6L * _attractingPairs);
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

    /// <summary>Lists, by their homes, the rows that searches may start from.</summary>
    private void IndexParents()
    {
        var all = rows.All;
        Buffers.Reserve(ref _rowsByHome, all.Length);
        Array.Clear(_homeStarts);
        foreach (ref var row in all)
        {
            _homeStarts[row.Home] += IsParent(row) ? 1 : 0;
        }

        for (var node = 0; node < problem.NodeCount; node++)
        {
            _homeStarts[node + 1] += _homeStarts[node];
        }

        for (var at = 0; at < all.Length; at++)
        {
            if (IsParent(all[at]))
            {
                _rowsByHome[--_homeStarts[all[at].Home]] = (all[at].Start, all[at].TermCount);
            }
        }

        // These tests cannot be predicted, so they do not branch.
        static bool IsParent(in StoredRow row) => (row.Y > 0) & (row.Kind == RowKind.Cut) & (row.TermCount > 3);
    }

    /// <summary>A thread's centres are every so-manyth node.</summary>
    private void SearchShare(int thread, int threads, int mostCandidates, long allowance, CancellationToken token)
    {
        var searches = _searches[thread];
        var workLimit = searches.Work + MostWork;
        var share = (nodeOrder.Length - thread + threads - 1) / threads;
        searches.OtherWork += thread == 0 ? ForestSearch.Search(problem, Support, searches.Found, searches.Rng) : 0;
        for (var visited = 0; visited < share && !token.IsCancellationRequested; visited++)
        {
            if (searches.Work >= workLimit || searches.Found.Rows.Count >= mostCandidates)
            {
                break;
            }

            if ((visited + 1) % CentresPerReview == 0)
            {
                searches.Found.Narrow((long)(CollectedShare * allowance / threads));
            }

            searches.Cursor = (searches.Cursor + 1) % share;
            SearchAround(nodeOrder[thread + (threads * searches.Cursor)], searches);
        }
    }

    private void SearchAround(int centre, Searches searches)
    {
        searches.OtherWork +=
            searches.Matrix.IsWhole ? searches.MatrixTriangles.Search(centre) : searches.Triangles.Search(centre);
        searches.OtherWork += searches.Limits?.Search(centre) ?? 0;
        if (Support.Of(centre).Length < 2)
        {
            return;
        }

        searches.Matrix.Focus(centre);
        var parents = _rowsByHome.AsSpan(_homeStarts[centre].._homeStarts[centre + 1]);
        var parent = parents.IsEmpty ? default : parents[searches.Rng.Next(parents.Length)];
        var forWeight = _weights.AreEven ? 0 : AttemptsPerWeight * _weights[centre];
        for (var attempt = LeastAttempts + (int)(forWeight + (AttemptsPerRow * parents.Length)); attempt > 0; attempt--)
        {
            if (parents.Length > 0 && searches.Rng.NextDouble() < MutationShare)
            {
                // The next parent is drawn now, so that its terms have time to arrive.
                var (start, count) = parent;
                parent = parents[searches.Rng.Next(parents.Length)];
                Buffers.Prefetch(in rows.Data[parent.Start]);
                searches.Cuts.Mutate(rows.Terms(start, count));
            }
            else if (problem.Limits.MaxCommunities <= CutSearch.MostSpread && searches.Rng.Next(2) == 0)
            {
                searches.Cuts.Spread(centre);
            }
            else
            {
                searches.Cuts.Grow(centre);
            }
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
            var size = _searches.Sum(searches => searches.Found.SizeOfRank[lastRank]);
            if (size > left)
            {
                share = (double)left / size;
                break;
            }

            left -= size;
        }

        rows.Add([.. _searches.Select(searches => (searches.Found.Rows, searches.Found.Choose(lastRank, share)))]);
        _work += (8L * (rows.Size - before)) + (30L * _searches.Sum(searches => searches.Found.Rows.Count));

        // Rows for limits outrank all cuts, and must not shut them out of the next rounds.
        var reopens = lastRank == Candidates.Ranks && problem.Limits != CommunityLimits.None;
        _searches.ForEach(searches => searches.Found.Clear(lastRank, reopens));
    }

    /// <summary>One thread's searches.</summary>
    private sealed class Searches(Subproblem problem, Support support, LocalMatrix matrix, Candidates found, Rng rng)
    {
        public Candidates Found { get; } = found;

        public Rng Rng { get; } = rng;

        public LocalMatrix Matrix { get; } = matrix;

        public TriangleSearch Triangles { get; } = new(support, found, rng);

        public MatrixTriangleSearch MatrixTriangles { get; } = new(support, matrix, found, rng);

        public CutSearch Cuts { get; } = new(support, matrix, problem.Limits.MaxCommunities, found, rng);

        public LimitSearch? Limits { get; } =
            problem.Limits == CommunityLimits.None ? null : new(problem, support, found, rng);

        /// <summary>The last centre, as an index into the thread's share of the nodes.</summary>
        public int Cursor { get; set; }

        public long OtherWork { get; set; }

        public long Work => OtherWork + Matrix.Work + Cuts.Work;

        public void Follow(Pace pace)
        {
            Found.LeastViolation = pace.LeastViolation;
            Cuts.Pace = pace;
        }
    }
}
