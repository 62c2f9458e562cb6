namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Turns loads into a proven loss: for any σ ≥ 0 it is σ · profit − Σ max(0, σ · load − capacity). A histogram of
/// load / capacity gives that sum for many σ in one pass.
/// </summary>
internal sealed class Ledger(double supply)
{
    private const int Bins = 4096;
    private const int BinsPerSupply = Bins / 2;

    private readonly (double Load, double Capacity)[] _bins = new (double, double)[Bins];
    private readonly double _toBin = BinsPerSupply / supply;

    /// <summary>Enters a resource whose load is <paramref name="usage"/> times its capacity.</summary>
    public void Enter(double usage, double capacity)
    {
        ref var bin = ref _bins[(int)double.MinNative(usage * _toBin, Bins - 1)];
        bin.Load += usage * capacity;
        bin.Capacity += capacity;
    }

    /// <summary>The best loss, less <paramref name="relativeError"/> of every term in it.</summary>
    public double Loss(double profit, double relativeError)
    {
        var total = profit + _bins.Sum(bin => bin.Load);
        var (best, load, capacity) = (0.0, 0.0, 0.0);
        for (var bin = Bins - 1; bin > 0; bin--)
        {
            // At this σ, the overloaded resources are those from this bin up.
            var sigma = _toBin / bin;
            (load, capacity) = (load + _bins[bin].Load, capacity + _bins[bin].Capacity);
            var loss = (sigma * (profit - load - (relativeError * total))) + capacity;
            best = loss > best ? loss : best;
        }

        return best;
    }
}
