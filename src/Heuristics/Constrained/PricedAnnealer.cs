using Qmax.Heuristics.Annealing;

namespace Qmax.Heuristics.Constrained;

/// <summary>
/// Annealing of blocks on value − price · violation. The price follows the run: it allows a violation in proportion to
/// the moves, so that blocks can pass each other through full communities, and none is left when the run freezes.
/// </summary>
internal sealed class PricedAnnealer(Blocks blocks, Rng rng) : IAnnealer
{
    private const double ViolationPerMove = 0.25;
    private const double PriceStep = 1.1;

    /// <summary>In units of a typical link.</summary>
    private const double LeastPrice = 0.01;
    private const double MostPrice = 1e6;

    private readonly int[] _best = new int[blocks.Count];
    private readonly ConstrainedSearch _search = new(blocks, rng);
    private double _bestValue;
    private double _price;
    private double _violation;

    public int NodeCount => blocks.Count;

    public int? MostLabels => null;

    public long Work => _search.Work;

    public double Value { get; private set; }

    public void Load(int[] labels, int labelCount)
    {
        _violation = _search.Start(labels).Violation;
        _price = _search.Unit;
        _bestValue = double.NegativeInfinity;
        Value = ValueOf(_search.Placement.Labels);
    }

    public int Sweep(double temperature)
    {
        var placement = _search.Placement;
        var moves = 0;
        for (var block = 0; block < blocks.Count; block++)
        {
            var allowance = temperature * Noise.Exponential[Noise.Place(rng.NextBits())];
            var (target, score) = placement.BestMove(block, _price, bar: -allowance);
            if (score > -allowance)
            {
                KeepIfBest();
                Value += placement.Gain(target);
                _violation += placement.Harm(target);
                placement.Move(block, target);
                moves++;
            }
        }

        var price = _violation > ViolationPerMove * moves ? _price * PriceStep : _price / PriceStep;
        _price = Math.Clamp(price, LeastPrice * _search.Unit, MostPrice * _search.Unit);
        return moves;
    }

    public double Unload(int[] labels)
    {
        KeepIfBest();
        var best = double.IsFinite(_bestValue) ? _best : _search.Settle([.. _search.Placement.Labels], default);
        best?.CopyTo(labels, 0);
        return best is null ? double.NegativeInfinity : ValueOf(best);
    }

    private double ValueOf(int[] labels)
    {
        _search.Multilevel.Space.Work += _search.Multilevel.Graph.Extent / 2;
        return blocks.Weights.RawValue(labels) - blocks.Weights.Constant;
    }

    private void KeepIfBest()
    {
        if (_violation == 0 && Value > _bestValue + (1e-9 * _search.Unit))
        {
            _bestValue = Value;
            _search.Placement.Labels.CopyTo(_best, 0);
        }
    }
}
