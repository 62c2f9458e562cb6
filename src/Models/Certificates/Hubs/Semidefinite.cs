using System.Numerics;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Hubs;

/// <summary>
/// Shows that a <see cref="HubMatrix"/> is positive semidefinite: it is a sum of squares ℓ ℓᵀ of whole vectors, and of
/// a diagonally dominant rest. An entry between two tiles goes into the rest at once. The rows are scaled by powers of
/// two, and each diagonal keeps back enough for what rounding leaves in its row.
/// </summary>
internal sealed class Semidefinite
{
    private const int MostBits = 52;

    /// <summary>More than scaling and the rounding of ℓ together leave in one place.</summary>
    private const double Reserve = (1 << 25) + 4;

    private readonly HubMatrix _matrix;
    private readonly CancellationToken _token;
    private readonly Cholesky _tile = new(0, isWhole: true);
    private readonly Cholesky _hubs;
    private readonly int[] _hubExponents;
    private bool _hasFailed;

    private Semidefinite(HubMatrix matrix, CancellationToken token)
    {
        (_matrix, _token) = (matrix, token);
        _hubs = new Cholesky(matrix.HubCount, isWhole: true);
        _hubExponents = new int[matrix.HubCount];
    }

    public static bool Holds(HubMatrix matrix, CancellationToken token)
    {
        var check = new Semidefinite(matrix, token);
        check.FillHubs();
        return matrix.Tiles.All(check.EliminateTile) && check.Eliminate(check._hubs, matrix.HubCount);
    }

    /// <summary>The e for which a diagonal entry over 4ᵉ has 51 or 52 bits.</summary>
    private int Exponent(BigInteger diagonal)
    {
        _hasFailed |= diagonal.Sign <= 0;
        return (int)(diagonal.GetBitLength() - MostBits + 1) >> 1;
    }

    private double Scaled(BigInteger entry, int exponent)
    {
        var scaled = entry >> exponent;
        var fits = BigInteger.Abs(scaled) <= 1L << MostBits;
        _hasFailed |= !fits;
        return fits ? (long)scaled : 0;
    }

    private void FillHubs()
    {
        for (var g = 0; g < _matrix.HubCount; g++)
        {
            var entries = _matrix.HubRow(g);
            var row = _hubs.Row(g);
            _hubExponents[g] = Exponent(entries[g]);
            for (var h = 0; h <= g; h++)
            {
                row[h] = Scaled(entries[h], _hubExponents[g] + _hubExponents[h]);
            }

            row[g] -= Reserve * _matrix.HubCount;
        }
    }

    private bool EliminateTile((int Start, int End) tile)
    {
        var (start, size) = (tile.Start, tile.End - tile.Start);
        var couplings = _matrix.Couplings[start..tile.End];
        var coupled = couplings.SelectMany(row => row).Where(at => !at.Value.IsZero);
        int[] border = [.. coupled.Select(at => at.Key).Distinct().Order()];
        _tile.Reset(size + border.Length);
        var exponents = new int[size];
        for (var i = 0; i < size; i++)
        {
            _token.ThrowIfCancellationRequested();
            FillRow(tile, i, exponents);
            foreach (var (h, entry) in couplings[i].Where(at => !at.Value.IsZero))
            {
                _tile.Row(size + Array.BinarySearch(border, h))[i] = Scaled(entry, exponents[i] + _hubExponents[h]);
            }
        }

        if (!Eliminate(_tile, size))
        {
            return false;
        }

        _tile.AddRestTo(_hubs, border);
        Array.ForEach(border, h => _hubs.Row(h)[h] -= Reserve * size);
        return true;
    }

    private void FillRow((int Start, int End) tile, int i, int[] exponents)
    {
        var a = tile.Start + i;
        var sparse = _matrix.Sparse(a);
        var ofBlocks = sparse.Where(at => at.Key < _matrix.Couplings.Length);
        var outside = ofBlocks.Where(at => at.Key < tile.Start || at.Key >= tile.End);
        var diagonal = sparse[a] + _matrix.Dense(a, a) - Whole.Sum(outside.Select(at => BigInteger.Abs(at.Value)));
        exponents[i] = Exponent(diagonal);
        var row = _tile.Row(i);
        row[i] = Scaled(diagonal, 2 * exponents[i]) - (Reserve * _tile.Size);

        var groupStart = _matrix.GroupStart(a);
        var earlier = sparse.Keys.Where(b => b >= tile.Start && b < groupStart);
        foreach (var b in earlier.Concat(Enumerable.Range(groupStart, a - groupStart)))
        {
            var entry = b < groupStart ? sparse[b] : _matrix.Dense(a, b) + sparse.GetValueOrDefault(b);
            row[b - tile.Start] = Scaled(entry, exponents[i] + exponents[b - tile.Start]);
        }
    }

    private bool Eliminate(Cholesky matrix, int pivots)
    {
        while (!_hasFailed && matrix.Eliminated < pivots)
        {
            _token.ThrowIfCancellationRequested();
            _hasFailed = !matrix.Advance(pivots, Environment.ProcessorCount);
        }

        return !_hasFailed;
    }
}
