namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// Looks after the pairs that cuts mention without a variable. Such a pair has x = 0, which is right until the rows
/// charge it beyond its repulsion. Then it adds to the bound, and the worst of them get a variable. That holds their
/// rows back, and so relieves many others.
/// </summary>
/// <param name="problem">Its null model has at most one term.</param>
/// <param name="variables">Gains the new variables.</param>
/// <param name="store">Holds only cuts.</param>
/// <param name="nodeOrder">The nodes, with each community's members side by side.</param>
internal sealed class Pricing(Subproblem problem, PairVariables variables, RowStore store, int[] nodeOrder)
{
    /// <summary>Threads take so many nodes at a time.</summary>
    private const int Stretch = 256;

    /// <summary>The share by which a round may enlarge the number of variables.</summary>
    private const double Growth = 0.2;

    /// <summary>A pair keeps its variable while it has less than this share of its repulsion to spare.</summary>
    private const double NearShare = 0.3;

    private readonly List<Lane> _lanes = [];
    private RowsByNode? _rows;
    private long _work;

    public long Bytes => 2 * (_rows?.Rows.Bytes ?? 0);

    public long Work => _work + _lanes.Sum(lane => lane.Loads.Work);

    /// <summary>Whether a variable with x = 0 is worth keeping.</summary>
    public bool IsNearlyDue(int index) => variables.All[index].Reduced > NearShare * variables.All[index].Cost;

    /// <summary>Returns Σ max(0, c − Aᵀy) over the pairs that had no variable, with its rounding error.</summary>
    /// <param name="threads">Those that may work.</param>
    /// <param name="room">The most variables that may be made.</param>
    /// <param name="token">Makes it give up, and return infinity.</param>
    public double Price(int threads, long room, CancellationToken token)
    {
        var rows = _rows = new RowsByNode(store.Active(_rows?.Rows), problem.NodeCount, _rows);
        while (_lanes.Count < threads)
        {
            _lanes.Add(new Lane(problem.NodeCount));
        }

        var quota = (int)Math.Clamp(room, 0, (Growth * variables.Count) + 100) / threads;
        Workers.Run(threads, thread =>
        {
            _lanes[thread].Reset(quota);
            for (var first = thread * Stretch; first < nodeOrder.Length; first += threads * Stretch)
            {
                var end = token.IsCancellationRequested ? first : Math.Min(first + Stretch, nodeOrder.Length);
                foreach (var node in nodeOrder.AsSpan(first..end))
                {
                    PriceAround(node, rows, _lanes[thread]);
                }
            }
        });

        if (token.IsCancellationRequested)
        {
            return double.PositiveInfinity;
        }

        var isStale = new bool[rows.Rows.Count];
        Workers.Run(threads, thread => MarkRows(rows, _lanes[thread], isStale));
        foreach (var (a, b, reduced) in _lanes.Take(threads).SelectMany(lane => lane.Worst))
        {
            // Making the variable may move all of them.
            var index = variables.IndexOf(a, b);
            variables.All[index].Reduced = reduced;
        }

        _work += (10L * rows.Rows.AllTerms.Length) + store.Rewrite(rows.Rows, isStale, threads);
        return _lanes.Take(threads).Sum(lane => lane.Gains.Total) * (1 + RoundingError.Relative);
    }

    /// <summary>Marks the rows that mention one of the lane's pairs.</summary>
    private static void MarkRows(RowsByNode rows, Lane lane, bool[] isStale)
    {
        lane.Trim();
        var (pairs, marks) = (lane.Worst, lane.Loads);
        for (var at = 0; at < pairs.Count;)
        {
            var node = pairs[at].Source;
            for (marks.Clear(); at < pairs.Count && pairs[at].Source == node; at++)
            {
                marks.Add(pairs[at].Target, 1);
            }

            foreach (var (row, _) in rows.Of(node))
            {
                foreach (var term in rows.Rows.Terms(row))
                {
                    if (marks[term.Node] > 0)
                    {
                        isStale[row] = true;
                        break;
                    }
                }
            }
        }
    }

    private void PriceAround(int node, RowsByNode rows, Lane lane)
    {
        var (weights, loads) = (problem.Weights, lane.Loads);
        loads.Load(rows, node);
        loads.Subtract(weights.Links.ColumnsOf(node), weights.Links.ValuesOf(node));
        var (field, masses) = (weights.Rank == 0 ? 0 : weights.Field[node], weights.Mass);
        foreach (var other in loads.Partners)
        {
            var reduced = -loads[other] - (field == 0 ? 0 : field * masses[other] * (1 - RoundingError.Relative));
            if (other > node && reduced > 0 && variables.Find(node, other) < 0 && !problem.IsApart(node, other))
            {
                lane.Add(new Edge(node, other, reduced));
            }
        }
    }

    /// <summary>What one thread has found.</summary>
    private sealed class Lane(int nodeCount)
    {
        private int _quota;
        private double _least;

        public PairLoads Loads { get; } = new(nodeCount);

        /// <summary>The pairs of the greatest reduced costs, with those of one first node side by side.</summary>
        public List<Edge> Worst { get; } = [];

        public CompensatedSum Gains;

        public void Reset(int quota)
        {
            (_quota, _least, Gains) = (quota, 0, default);
            Worst.Clear();
        }

        public void Add(Edge pair)
        {
            Gains.Add(pair.Weight);
            if (pair.Weight > _least)
            {
                Worst.Add(pair);
            }

            if (Worst.Count > 2 * _quota)
            {
                Trim();
            }
        }

        public void Trim()
        {
            if (Worst.Count > _quota)
            {
                _least = Worst.Select(pair => pair.Weight).OrderDescending().ElementAt(_quota);
                Worst.RemoveAll(pair => pair.Weight <= _least);
            }
        }
    }
}
