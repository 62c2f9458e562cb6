using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates;

/// <summary>
/// The bound that one node's rows prove. For multipliers y ≥ 0 and x in [0, 1],
/// c·x ≤ y·limit + Σ max(0, r_ab), with the reduced costs r = c − Aᵀy.
/// </summary>
internal sealed class DualBound
{
    private readonly ExactProblem _problem;
    private readonly RowSum _rows;

    /// <summary>What a multiplier of 1 is in the problem's whole numbers.</summary>
    private readonly Rational _unit;

    /// <summary>The bound times the unit's denominator.</summary>
    private readonly BigInteger _scaled;

    /// <summary>Reads the rows of a case.</summary>
    /// <param name="current">The case.</param>
    /// <param name="words">The certificate, at the word <c>rows</c>.</param>
    /// <param name="divisor">The whole numbers in one unit of the objective.</param>
    public DualBound(ExactCase current, WordReader words, BigInteger divisor)
    {
        _problem = current.Problem;
        var count = words.Expect("rows").Index();
        _unit = Rational.Of(words.Number()) * new Rational(divisor, 1);
        FalseCertificateException.ThrowUnless(_unit.Top >= 0, "the unit of the multipliers is negative");
        _rows = new RowSum(current, words);
        for (var row = 0; row < count; row++)
        {
            _rows.ReadRow();
        }

        _scaled = (_problem.Constant * _unit.Bottom) + (_rows.Limit * _unit.Top);
        var counted = new int[_problem.Count];
        foreach (var (a, mentioned, loads) in _rows.Loads.ByBlock())
        {
            foreach (var b in _problem.CandidatesAfter(a))
            {
                counted[b] = a + 1;
                _scaled += Gain(a, b, loads[b]);
            }

            // Any other pair has c ≤ −LeastRepulsion, and adds nothing unless its load is below that.
            var harmless = mentioned.Count > 0 ? HarmlessLoad(a) : 0;
            foreach (var b in mentioned.Where(b => loads[b] < harmless && counted[b] != a + 1))
            {
                _scaled += Gain(a, b, loads[b]);
            }
        }

        BigInteger Gain(int a, int b, Int128 load) =>
            current.IsApart(a, b) ? 0 : Whole.PositivePart(ScaledReducedCost(a, b, load));
    }

    /// <summary>Values are whole numbers, so the bound is rounded down to one.</summary>
    public BigInteger Value => Whole.Floor(_scaled, _unit.Bottom);

    /// <summary>The bound where an open pair is apart: its term is 0 in place of max(0, r).</summary>
    public BigInteger IfApart(int a, int b) => Less(ScaledReducedCost(a, b, _rows.Loads.Of(a, b)));

    /// <summary>The bound where an open pair is together: its term is r in place of max(0, r).</summary>
    public BigInteger IfTogether(int a, int b) => Less(-ScaledReducedCost(a, b, _rows.Loads.Of(a, b)));

    private BigInteger Less(BigInteger loss) => Whole.Floor(_scaled - Whole.PositivePart(loss), _unit.Bottom);

    /// <summary>From this load up, no pair of the block that is not a candidate has a positive reduced cost.</summary>
    private Int128 HarmlessLoad(int a) => _unit.Top.IsZero
        ? 0
        : Int128.CreateSaturating(-(_problem.LeastRepulsion(a) * _unit.Bottom / _unit.Top));

    private BigInteger ScaledReducedCost(int a, int b, Int128 load) =>
        (_problem.Weight(a, b) * _unit.Bottom) - (load * _unit.Top);
}
