namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Bounds the profit of each set that was added: a flat amount, plus a surcharge for each member.</summary>
/// <remarks>
/// A set is charged to its dearest node. The search decides dear nodes early, and then their surcharges no longer
/// count, whereas the flat amount weighs on every branch.
/// </remarks>
internal sealed class Surcharges(RoundedWeights weights, int[] prices)
{
    private readonly int[] _surcharges = new int[weights.Count];

    /// <summary>At least 0.</summary>
    public long Flat { get; private set; }

    public int this[int node] => _surcharges[node];

    /// <param name="sets">Best in the order of their dearest nodes.</param>
    /// <param name="bestOther">The greatest profit of some further sets.</param>
    public void Add(IEnumerable<Community> sets, long bestOther = 0)
    {
        Flat = Math.Max(Flat, bestOther);
        foreach (var set in sets)
        {
            Add(set);
        }
    }

    private void Add(Community set)
    {
        var (excess, dearest) = (set.Profit - Flat, set.Members.First());
        for (var rest = set.Members; rest != 0; rest &= rest - 1)
        {
            excess -= _surcharges[rest.First()];
            dearest = prices[rest.First()] >= prices[dearest] ? rest.First() : dearest;
        }

        var charged = (int)Math.Clamp(excess, 0, weights.Headroom[dearest] - _surcharges[dearest]);
        _surcharges[dearest] += charged;
        Flat += Math.Max(0, excess - charged);
    }
}
