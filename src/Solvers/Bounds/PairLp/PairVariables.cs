using System.Runtime.CompilerServices;

namespace Qmax.Solvers.Bounds.PairLp;

/// <summary>The variable x_AB, which is 1 when A &lt; B share a community.</summary>
internal struct Variable
{
    public int A;
    public int B;

    /// <summary>c_AB.</summary>
    public double Cost;

    /// <summary>c_AB − (Aᵀy)_AB.</summary>
    public double Reduced;

    public double X;
}

/// <summary>The pairs that have a variable: all that attract, and others on demand. A pair without one repels and has x = 0.</summary>
internal sealed class PairVariables
{
    /// <summary>Up to this many nodes a full matrix finds a pair's variable; beyond, a hash table.</summary>
    private const int MostMatrixNodes = 1200;

    private readonly Subproblem _problem;
    private readonly int[]? _matrix;
    private readonly KeyTable _table = new();
    private Variable[] _items = new Variable[16];

    public PairVariables(Subproblem problem)
    {
        _problem = problem;
        _matrix = problem.NodeCount <= MostMatrixNodes ? new int[problem.NodeCount * problem.NodeCount] : null;
        foreach (var (a, b, _) in problem.Weights.AttractingPairs())
        {
            IndexOf(a, b);
        }
    }

    public int Count { get; private set; }

    public Span<Variable> All => _items.AsSpan(0, Count);

    /// <summary>The pair's variable, made if need be, or −1 if the pair is decided apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int IndexOf(int a, int b)
    {
        var index = _matrix is null ? _table.Find(Key(a, b)) : _matrix[(a * _problem.NodeCount) + b] - 1;
        return index >= 0 ? index : Create(Math.Min(a, b), Math.Max(a, b));
    }

    /// <summary>Keeps only the given variables, renumbered in that order.</summary>
    public void Retain(ReadOnlySpan<int> kept)
    {
        var old = _items;
        (_items, Count) = (new Variable[kept.Length + (kept.Length / 4) + 16], 0);
        _table.Reset(_matrix is null ? kept.Length : 0);
        _matrix?.AsSpan().Clear();
        foreach (var index in kept)
        {
            Append(old[index]);
        }
    }

    private static long Key(int a, int b) => a < b ? ((long)a << 32) | (uint)b : ((long)b << 32) | (uint)a;

    private int Create(int a, int b)
    {
        if (_problem.IsApart(a, b))
        {
            return -1;
        }

        var cost = _problem.Weights[a, b];
        return Append(new Variable { A = a, B = b, Cost = cost, Reduced = cost });
    }

    private int Append(Variable variable)
    {
        if (Count == _items.Length)
        {
            Array.Resize(ref _items, Count + (Count / 2));
        }

        if (_matrix is null)
        {
            _table.Add(Key(variable.A, variable.B), Count);
        }
        else
        {
            _matrix[(variable.A * _problem.NodeCount) + variable.B] = _matrix[(variable.B * _problem.NodeCount) + variable.A] = Count + 1;
        }

        _items[Count] = variable;
        return Count++;
    }
}
