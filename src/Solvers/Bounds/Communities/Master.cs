namespace Qmax.Solvers.Bounds.Communities;

/// <summary>
/// Prices for the nodes, from the set-partitioning relaxation over the communities that are known so far. Its dual is
/// smoothed: the prices p minimise Σ p + τ Σ x_S, where x_S = exp(profit(S) / τ) is the share of the community S.
/// </summary>
/// <remarks>
/// As τ falls, they tend to the centre of the optimal duals. Central prices leave fewer communities near a profit than
/// the simplex method's, and Newton's method finds them without stalling. No bound rests on them.
/// </remarks>
internal sealed class Master
{
    /// <summary>How far from 1 the shares that hold a node may add up.</summary>
    private const double Imbalance = 0.02;

    private const int MostSteps = 50;

    /// <summary>A share that adds nothing to the curvature.</summary>
    private const double Negligible = 1e-7;

    /// <summary>Newton's method takes about a step for each τ of profit, so it starts from at most these.</summary>
    private const double MostStartingProfit = 3;

    private readonly RoundedWeights _weights;
    private readonly List<(UInt128 Members, int[] Nodes, long Weight)> _columns = [];
    private long _entries;

    public Master(RoundedWeights weights)
    {
        _weights = weights;
        Prices = new double[weights.Count];

        // A node that may not be alone is so at a loss, which keeps its price finite.
        for (var node = 0; node < weights.Count; node++)
        {
            var alone = NodeSets.Of(node);
            Known.Add(alone);
            _columns.Add((alone, [node], weights.Admits(alone) ? 0 : RoundedWeights.Forbidden));
        }
    }

    public double[] Prices { get; }

    public HashSet<UInt128> Known { get; } = [];

    public long Work { get; private set; }

    public void Add(UInt128 members)
    {
        if (Known.Add(members))
        {
            var nodes = members.Nodes();
            _columns.Add((members, nodes, _weights.WeightOf(nodes)));
            _entries += nodes.Length;
        }
    }

    /// <summary>
    /// The prices, shifted so that the best of the known communities just breaks even, and about the value of the
    /// shares, which is a little below the relaxation's optimum.
    /// </summary>
    public (double[] Prices, double Value) Solution(double smoothing, CancellationToken token)
    {
        Solve(smoothing, token);
        var profits = SumsOver(Prices).Select((price, at) => _columns[at].Weight - price);
        return (Shifted(mostProfit: 0), Prices.Sum() + profits.Sum(profit => profit * Math.Exp(profit / smoothing)));
    }

    /// <summary>The known communities that are worth more than these prices.</summary>
    public Community[] Profitable(int[] prices) =>
    [
        .. SumsOver(Array.ConvertAll(prices, price => (double)price))
            .Select((price, at) => (_columns[at].Members, Profit: _columns[at].Weight - (long)price))
            .Where(column => column.Profit > 0 && _weights.Admits(column.Members))
            .Select(column => Community.Of(column.Members, column.Profit)),
    ];

    public void Solve(double smoothing, CancellationToken token)
    {
        var shifted = Shifted(MostStartingProfit * smoothing);
        if (shifted[0] > Prices[0])
        {
            shifted.CopyTo(Prices, 0);
        }

        for (var step = 0; step < MostSteps && !token.IsCancellationRequested && Step(smoothing); step++)
        {
            Work += (8 * _entries) + (40L * _columns.Count) + (Prices.Length * Prices.Length * Prices.Length / 4);
        }
    }

    /// <summary>Solves H d = g by Cholesky's method, from H's lower triangle. Both are overwritten.</summary>
    private static void SolveSymmetric(double[][] matrix, double[] right)
    {
        for (var i = 0; i < right.Length; i++)
        {
            var row = matrix[i];
            for (var j = 0; j <= i; j++)
            {
                var rest = row[j] - Dot(row, matrix[j], j);
                row[j] = j < i ? rest / matrix[j][j] : Math.Sqrt(Math.Max(rest, Negligible));
            }

            right[i] = (right[i] - Dot(row, right, i)) / row[i];
        }

        for (var i = right.Length - 1; i >= 0; i--)
        {
            right[i] /= matrix[i][i];
            for (var j = 0; j < i; j++)
            {
                right[j] -= matrix[i][j] * right[i];
            }
        }
    }

    private static double Dot(double[] a, double[] b, int count)
    {
        var sum = 0.0;
        for (var at = 0; at < count; at++)
        {
            sum += a[at] * b[at];
        }

        return sum;
    }

    private double[] Shifted(double mostProfit)
    {
        var shift = SumsOver(Prices)
            .Select((price, at) => (_columns[at].Weight - price - mostProfit) / _columns[at].Nodes.Length).Max();
        return Array.ConvertAll(Prices, price => price + shift);
    }

    private double[] SumsOver(double[] values)
    {
        var sums = new double[_columns.Count];
        for (var at = 0; at < sums.Length; at++)
        {
            foreach (var node in _columns[at].Nodes)
            {
                sums[at] += values[node];
            }
        }

        return sums;
    }

    /// <summary>Takes a damped Newton step, unless the shares balance already.</summary>
    private bool Step(double smoothing)
    {
        var exponents = SumsOver(Prices);
        var excess = Array.ConvertAll(Prices, _ => -1.0);
        var curvature = Array.ConvertAll(Prices, _ => new double[Prices.Length]);
        var total = 0.0;
        for (var at = 0; at < exponents.Length; at++)
        {
            var (_, nodes, weight) = _columns[at];
            exponents[at] = (weight - exponents[at]) / smoothing;
            var share = Math.Exp(exponents[at]);
            total += share;
            for (var a = 0; a < nodes.Length && share > Negligible; a++)
            {
                excess[nodes[a]] += share;
                var row = curvature[nodes[a]];
                foreach (var other in nodes.AsSpan(0, a + 1))
                {
                    row[other] += share;
                }
            }
        }

        var imbalance = excess.Max(Math.Abs);
        if (imbalance < Imbalance)
        {
            return false;
        }

        for (var node = 0; node < Prices.Length; node++)
        {
            curvature[node][node] += imbalance / 100;
        }

        SolveSymmetric(curvature, excess);
        return Move(excess, exponents, total, smoothing);
    }

    /// <summary>Halves the step until the dual falls.</summary>
    private bool Move(double[] direction, double[] exponents, double total, double smoothing)
    {
        var (slopes, cost) = (SumsOver(direction), direction.Sum());
        for (var length = 1.0; length > Negligible; length /= 2)
        {
            var after = length * cost;
            for (var at = 0; at < slopes.Length; at++)
            {
                after += Math.Exp(exponents[at] - (length * slopes[at]));
            }

            if (after < total)
            {
                for (var node = 0; node < Prices.Length; node++)
                {
                    Prices[node] += length * smoothing * direction[node];
                }

                return true;
            }
        }

        return false;
    }
}
