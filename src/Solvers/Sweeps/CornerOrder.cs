namespace Qmax.Solvers.Sweeps;

/// <summary>
/// Chooses the corners that a sweep solves next. A range is proven only once both its ends are, so most of the work
/// goes on from the cheapest proofs so far. The rest is spread over the interval, so that chords bound all of it.
/// </summary>
internal sealed class CornerOrder(double from, double to)
{
    /// <summary>The share of the work for corners that no proof is next to.</summary>
    private const double SpreadShare = 0.2;

    /// <summary>The resolutions that had the present time limit.</summary>
    private readonly SortedSet<double> _tried = [];
    private readonly Dictionary<double, long> _proofWork = [];
    private readonly HashSet<double> _spread = [];
    private long _work;
    private long _spreadWork;

    /// <summary>Up to so many of the ascending open corners; none if all had the present time limit.</summary>
    public double[] Next(List<double> open, int count)
    {
        var beside = open.Index()
            .Where(corner => !_tried.Contains(corner.Item))
            .Select(corner => (corner.Item, Work: WorkBeside(open, corner.Index)))
            .Where(corner => corner.Work is not null)
            .OrderBy(corner => corner.Work)
            .Select(corner => corner.Item)
            .ToArray();
        var spread = Spread(open).Except(beside).ToArray();
        var first = _spreadWork <= SpreadShare * _work ? spread.Take(1) : [];
        double[] chosen = [.. first.Concat(beside).Union(spread).Take(count)];
        _spread.UnionWith(chosen.Intersect(spread));
        _tried.UnionWith(chosen);
        return chosen;
    }

    public void Record(double resolution, long work, bool isProven)
    {
        _work += work;
        _spreadWork += _spread.Remove(resolution) ? work : 0;
        if (isProven)
        {
            _proofWork[resolution] = work;
        }
    }

    /// <summary>The corners that failed may be tried again.</summary>
    public void Restart() => _tried.Clear();

    /// <summary>The least work of a proof between a corner and its open neighbours; null if there is none.</summary>
    private long? WorkBeside(List<double> open, int corner)
    {
        var (below, above) = (corner > 0 ? open[corner - 1] : from, corner + 1 < open.Count ? open[corner + 1] : to);
        return _proofWork.Where(proof => below <= proof.Key && proof.Key <= above).Min(proof => (long?)proof.Value);
    }

    /// <summary>The ends of the sweep, and then the middle corner between each two that were tried.</summary>
    private IEnumerable<double> Spread(List<double> open)
    {
        var untried = open.FindAll(corner => !_tried.Contains(corner));
        var middles = untried
            .GroupBy(corner => _tried.GetViewBetween(double.NegativeInfinity, corner).Max)
            .OrderByDescending(stretch => stretch.Count())
            .Select(stretch => stretch.ElementAt(stretch.Count() / 2));
        return untried.Where(corner => corner == from || corner == to).Union(middles);
    }
}
