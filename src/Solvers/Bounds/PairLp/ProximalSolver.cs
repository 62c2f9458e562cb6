using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>
/// The proximal point method for max c·x subject to Ax ≤ limit and 0 ≤ x ≤ 1. Each step maximises c·x − Σ (x − x̄)² / 2τ by
/// coordinate ascent on the multipliers y, where x = clip(x̄ + τ (c − Aᵀy)), and then moves the centre x̄ to x.
/// Threads take different rows. A variable that k of them hold has k copies with k τ each, averaged after every sweep: that is
/// still an ascent step, and the result does not depend on timing.
/// </summary>
internal sealed class ProximalSolver(Subproblem problem, PairVariables variables, RowStore store)
{
    public const int MostLanes = 8;
    public const int Steps = 5;
    public const int SweepsPerStep = 3;

    /// <summary>A pair lighter than this share of a typical link gets the step size of one that heavy.</summary>
    private const double LightestCost = 0.02;

    /// <summary>Short steps suit a program that still lacks rows, and long ones the approach to its optimum: τ ∝ √(1 + rounds / this).</summary>
    private const double StepGrowthRounds = 20;

    private readonly List<int> _shared = [];
    private Lane[] _lanes = [];
    private double _stepSize;

    /// <summary>A bit for each lane that holds the variable.</summary>
    private byte[] _holders = [];

    /// <summary>The multipliers are whole multiples of this power of two.</summary>
    public double Grid { get; private set; } = 1;

    /// <summary>Whether a row held the variable in the last <see cref="Iterate"/>.</summary>
    public bool IsHeld(int variable) => _holders[variable] != 0;

    /// <summary>Hands the rows, in their present order, to the lanes.</summary>
    public void Assign(int[] laneStarts)
    {
        if (_lanes.Length != laneStarts.Length - 1)
        {
            _lanes = [.. laneStarts.Skip(1).Select(_ => new Lane(store))];
        }

        Workers.Run(_lanes.Length, lane => _lanes[lane].Take(laneStarts[lane], laneStarts[lane + 1], variables.Count));
    }

    /// <summary>Moves the multipliers and the variables' X. The reduced costs must be those of the last <see cref="Evaluate"/>.</summary>
    public void Iterate(int round, CancellationToken token)
    {
        _stepSize = Math.Sqrt(1 + (round / StepGrowthRounds));
        FillCells();
        Workers.Run(_lanes.Length, lane => _lanes[lane].SetGains(Tau(problem.Unit)));
        for (var step = 0; step < Steps; step++)
        {
            for (var sweep = 0; sweep < SweepsPerStep && !token.IsCancellationRequested; sweep++)
            {
                Workers.Run(_lanes.Length, lane => _lanes[lane].Sweep());
                Workers.Run(_lanes.Length, AverageCopies);
            }

            Workers.Run(_lanes.Length, Recentre);
        }
    }

    /// <summary>
    /// The bound Constant + Σ y · limit + Σ max(0, c − Aᵀy), which holds for any y ≥ 0. The multipliers are first rounded to a
    /// grid on which every sum of them is exact; a margin covers the rounding in c and in the last sum.
    /// </summary>
    /// <param name="precision">How much of the bound the rounding may give away, roughly.</param>
    public double Evaluate(double precision)
    {
        var magnitude = _lanes.Sum(lane => lane.Magnitude());
        var wanted = Math.Max(precision / (store.Size + 1), Math.ScaleB(magnitude + problem.Unit, -50));
        Grid = Math.ScaleB(1, Math.ILogB(wanted));
        var limits = new double[_lanes.Length];
        Workers.Run(_lanes.Length, lane => limits[lane] = _lanes[lane].Load(Grid));

        var (sum, lost, costs) = (0.0, 0.0, 0.0);
        var all = variables.All;
        for (var index = 0; index < all.Length; index++)
        {
            var load = 0.0;
            foreach (var lane in _lanes)
            {
                load += lane.Cells[index].Z;
            }

            ref var variable = ref all[index];
            variable.Reduced = variable.Cost - load;
            costs += Math.Abs(variable.Cost);

            // Kahan's summation.
            var addend = double.MaxNative(variable.Reduced, 0) - lost;
            var next = sum + addend;
            (lost, sum) = (next - sum - addend, next);
        }

        var (constant, limit) = (problem.Weights.Constant, limits.Sum());
        return constant + limit + sum + problem.Noise + (Subproblem.RoundingError * (Math.Abs(constant) + Math.Abs(limit) + sum + costs));
    }

    // Light pairs must move as readily as heavy ones, or the many weak repulsions would never be felt.
    private double Tau(double cost) => _stepSize / (Math.Abs(cost) + (LightestCost * problem.Unit));

    private void FillCells()
    {
        var all = variables.All;
        _holders = _holders.Length >= all.Length ? _holders : new byte[2 * all.Length];
        _shared.Clear();
        for (var index = 0; index < all.Length; index++)
        {
            var holders = 0u;
            for (var lane = 0; lane < _lanes.Length; lane++)
            {
                holders |= (uint)Unsafe.BitCast<bool, byte>(_lanes[lane].Uses[index]) << lane;
            }

            var (tau, copies) = (Tau(all[index].Cost), BitOperations.PopCount(holders));
            var cell = new Cell { Z = all[index].X + (tau * all[index].Reduced), Tau = tau * copies };
            foreach (var lane in _lanes)
            {
                lane.Cells[index] = cell;
            }

            _holders[index] = (byte)holders;
            if (copies > 1)
            {
                _shared.Add(index);
            }
        }
    }

    private void AverageCopies(int lane)
    {
        foreach (var index in CollectionsMarshal.AsSpan(_shared)[ShareOf(lane, _shared.Count)])
        {
            var sum = 0.0;
            for (uint holders = _holders[index]; holders != 0; holders &= holders - 1)
            {
                sum += _lanes[BitOperations.TrailingZeroCount(holders)].Cells[index].Z;
            }

            SetZ(index, _holders[index], sum / BitOperations.PopCount(_holders[index]));
        }
    }

    private Range ShareOf(int lane, int count) => (int)((long)count * lane / _lanes.Length)..(int)((long)count * (lane + 1) / _lanes.Length);

    private void Recentre(int lane)
    {
        var all = variables.All;
        var share = ShareOf(lane, all.Length);
        for (var index = share.Start.Value; index < share.End.Value; index++)
        {
            var holders = Math.Max(_holders[index], 1u);
            var z = _lanes[BitOperations.TrailingZeroCount(holders)].Cells[index].Z;
            var x = Lane.Clip(z);
            SetZ(index, holders, z + x - all[index].X);
            all[index].X = x;
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void SetZ(int index, uint holders, double z)
    {
        for (; holders != 0; holders &= holders - 1)
        {
            _lanes[BitOperations.TrailingZeroCount(holders)].Cells[index].Z = z;
        }
    }
}
