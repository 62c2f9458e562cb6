namespace Qmax.Solvers.Bounds.Routing;

/// <summary>
/// Turns loads into a proven loss: for any σ ≥ 0 it is σ · profit − Σ max(0, σ · load − capacity). A histogram of
/// load / capacity gives that sum for many σ in one pass.
/// </summary>
internal sealed class LossFormula(double shrinkage)
{
    private const int Bins = 4096;

    /// <summary>The bins up to the usage at which a resource costs 1. As many again lie above it.</summary>
    private const int BinsUpToFull = Bins / 2;

    private readonly (double Load, double Capacity)[] _bins = new (double, double)[Bins];
    private readonly double _toBin = BinsUpToFull / shrinkage;

    /// <summary>Adds a link or pair whose load is <paramref name="usage"/> times its capacity.</summary>
    public void AddResource(double usage, double capacity)
    {
        ref var bin = ref _bins[(int)double.MinNative(usage * _toBin, Bins - 1)];
        bin.Load += usage * capacity;
        bin.Capacity += capacity;
    }

    /// <summary>The best loss, less <paramref name="relativeError"/> of every term in it, and its σ.</summary>
    public (double Loss, double Sigma) Best(double profit, double relativeError)
    {
        var total = profit + _bins.Sum(bin => bin.Load);
        var best = (Loss: 0.0, Sigma: 0.0);
        var loadAbove = 0.0;
        var capacityAbove = 0.0;
        for (var bin = Bins - 1; bin > 0; bin--)
        {
            // At this σ, the overloaded resources are those from this bin up.
            var sigma = _toBin / bin;
            loadAbove += _bins[bin].Load;
            capacityAbove += _bins[bin].Capacity;
            var loss = (sigma * (profit - loadAbove - (relativeError * total))) + capacityAbove;
            if (loss > best.Loss)
            {
                best = (loss, sigma);
            }
        }

        return best;
    }
}
