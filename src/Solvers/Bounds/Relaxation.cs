using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Bounds.PairLp;
using Qmax.Solvers.Bounds.Separation;

namespace Qmax.Solvers.Bounds;

/// <summary>The rows with their multipliers, and the pairs with x &gt; 0, from which a subproblem starts.</summary>
internal sealed record WarmStart(InequalityList Rows, Edge[] Solution)
{
    public long Bytes => Rows.Bytes + (16L * Solution.Length);
}

/// <summary>The linear relaxation of a subproblem over pair variables, tightened round by round.</summary>
internal sealed class Relaxation
{
    /// <summary>With spare capacity, the index, the threads' cells and the support.</summary>
    public const long BytesPerVariable = 200;

    public const long BytesPerRow = 260;

    /// <summary>More leave no room for a row, whatever the memory.</summary>
    public const long MostVariables = MostBytes / BytesPerVariable;

    private const long BytesPerEntry = 12;

    /// <summary>With its share of a row, and perhaps a variable.</summary>
    private const long BytesPerNewEntry = 100;

    /// <summary>With fewer entries, threads share so many variables that the damping costs what they gain.</summary>
    private const int LeastThreadEntries = 250_000;

    /// <summary>Beyond this, offsets into the rows would overflow.</summary>
    private const long MostBytes = 8L << 30;

    private const int RoundsPerSorting = 4;

    private readonly Subproblem _problem;
    private readonly RowStore _rows;
    private readonly RowOrder _order;
    private readonly VariableOrder _variableOrder;
    private readonly ProximalSolver _solver;
    private readonly Separator _separator;
    private readonly Sparsity _sparsity;
    private readonly Pricing? _pricing;
    private readonly long _memory;
    private readonly int[] _labels;
    private readonly RoundPlanner _planner;
    private double _lowest = double.PositiveInfinity;
    private int _rounds;

    /// <summary>
    /// Whether the attracting pairs that the start keeps apart have x = ½, to find the rows that hold them down.
    /// Without those, the first steps would join everything.
    /// </summary>
    private bool _isBlended;

    /// <param name="problem">What is relaxed.</param>
    /// <param name="labels">A good partition of its nodes, which guides the layout in memory and the branching.</param>
    /// <param name="memory">The bytes beyond which no row is added.</param>
    /// <param name="rng">For row order and separation.</param>
    /// <param name="sparsity">Any but <see cref="Sparsity.None"/> is for a problem without constraints.</param>
    public Relaxation(Subproblem problem, int[] labels, long memory, Rng rng, Sparsity sparsity = Sparsity.None)
    {
        _sparsity = sparsity;
        _problem = problem;
        _labels = labels;
        _memory = Math.Min(memory, MostBytes);
        var nodeOrder = Labels.Groups(labels, labels.Length).SelectMany(group => group).ToArray();
        Variables = new PairVariables(problem, memory);
        var attraction = 0.0;
        foreach (ref var variable in Variables.All)
        {
            attraction += variable.Cost;
        }

        _planner = new RoundPlanner(problem, attraction, Variables.Count, sparsity);
        _rows = new RowStore(problem, Variables, skipsMissing: sparsity == Sparsity.Stars);
        _pricing = sparsity == Sparsity.Stars ? new Pricing(problem, Variables, _rows, nodeOrder) : null;
        _order = new RowOrder(nodeOrder, rng.Fork());
        _variableOrder = new VariableOrder(Variables, nodeOrder);
        _solver = new ProximalSolver(problem, Variables, _rows);
        _separator = new Separator(problem, Variables, _rows, nodeOrder, sparsity, rng.Fork());
    }

    public PairVariables Variables { get; }

    /// <summary>The fractional solution as it was at the start of the last round.</summary>
    public Support Support => _separator.Support;

    /// <summary>Effort so far, in about nanoseconds.</summary>
    public long Work { get; private set; }

    public long Bytes =>
        (BytesPerVariable * Variables.Count) + (BytesPerEntry * _rows.Size) + (BytesPerRow * _rows.Count)
        + (_pricing?.Bytes ?? 0);

    /// <summary>Whether it has all but filled its memory, so that it admits few rows.</summary>
    public bool IsCramped => Bytes > 0.8 * _memory;

    public string Size => $"{_rows.Count} rows, {Variables.Count} pairs";

    /// <summary>The bound that would end the work. Close to it, the sweeps need double precision.</summary>
    public double Cutoff
    {
        get;
        set
        {
            _planner.RaiseCutoff(value - field);
            field = value;
        }
    } = double.NegativeInfinity;

    public double Grid => _solver.Grid;

    /// <summary>Whether so many pairs fit, with room left for their rows.</summary>
    public static bool CanHold(double pairs, long memory) => pairs * BytesPerVariable < memory / 3;

    public static double PairsAmong(int nodes) => (double)nodes * nodes / 2;

    public static double PairsWithin(int[] labels) => new Partition(labels).Sizes.Sum(PairsAmong);

    /// <summary>The value of the fractional solution. It proves nothing, but settles sooner than the bound.</summary>
    public double Estimate => _solver.Value;

    /// <summary>
    /// For each variable, its load Σ y |a| over the rows, and its blame. The bound exceeds a partition's value by y
    /// times the slack that it leaves in each row, apart from the reduced costs. The blame is the variable's share of
    /// that, for the partition that the relaxation was made with.
    /// </summary>
    public (double Load, double Blame)[] Burdens()
    {
        var isTogether = new int[Variables.Count];
        for (var index = 0; index < isTogether.Length; index++)
        {
            isTogether[index] = _labels[Variables.All[index].A] == _labels[Variables.All[index].B] ? 1 : 0;
        }

        var burdens = new (double Load, double Blame)[Variables.Count];
        foreach (ref var row in _rows.All)
        {
            var slack = row.Limit;
            for (var at = row.Plus; at < row.End; at++)
            {
                slack += (at < row.Minus ? -1 : 1) * isTogether[_rows.Data[at]];
            }

            var share = row.Y * Math.Abs(slack) / Math.Max(1, row.Length);
            foreach (var index in _rows.Data.AsSpan(row.Plus, row.Length))
            {
                burdens[index].Load += row.Y;
                burdens[index].Blame += share;
            }
        }

        return burdens;
    }

    public InequalityList ActiveRows() => _rows.Active();

    public WarmStart ToWarmStart() => new(_rows.Active(), Solution());

    /// <summary>The pairs with x above zero.</summary>
    public Edge[] Solution()
    {
        List<Edge> solution = [];
        foreach (ref var variable in Variables.All)
        {
            if (variable.X > 0)
            {
                solution.Add(new Edge(variable.A, variable.B, variable.X));
            }
        }

        return [.. solution];
    }

    /// <summary>
    /// Centres the first step on a partition. Where its communities are too large to hold all their pairs, only
    /// attracting pairs start at 1.
    /// </summary>
    public void StartFrom(int[] labels)
    {
        if (_sparsity is not (Sparsity.Cycles or Sparsity.Hubs) && CanHold(PairsWithin(labels), _memory))
        {
            foreach (var group in Labels.Groups(labels, labels.Length))
            {
                for (var i = 0; i < group.Length; i++)
                {
                    for (var j = 0; j < i; j++)
                    {
                        Variables.IndexOf(group[j], group[i]);
                    }
                }
            }
        }

        _isBlended = _sparsity != Sparsity.None;
        foreach (ref var variable in Variables.All)
        {
            variable.X = labels[variable.A] == labels[variable.B] ? 1 : _isBlended && variable.Cost > 0 ? 0.5 : 0;
        }
    }

    /// <summary>Continues from the state of a parent whose nodes became <paramref name="coarse"/>.</summary>
    public void StartFrom(WarmStart parent, int[] coarse)
    {
        foreach (var (a, b, x) in parent.Solution)
        {
            if (coarse[a] != coarse[b] && Variables.IndexOf(coarse[a], coarse[b]) is >= 0 and var index)
            {
                ref var variable = ref Variables.All[index];
                variable.X = variable.X == 0 ? x : (variable.X + x) / 2;
            }
        }

        var terms = new List<RowTerm>();
        var rows = new InequalityList();
        for (var row = 0; row < parent.Rows.Count; row++)
        {
            var family = parent.Rows.FamilyOf(row);
            terms.Clear();
            if (family.Contract(parent.Rows.Terms(row), coarse, terms))
            {
                rows.Add(family, CollectionsMarshal.AsSpan(terms), parent.Rows.Multiplier(row));
            }
        }

        _rows.Add([(rows, [.. Enumerable.Range(0, rows.Count)])]);
        Work += 20L * _rows.Size;
    }

    /// <summary>Suits the first steps to a bound that is known already.</summary>
    public void Expect(double bound) => _planner.Expect(bound - Cutoff);

    /// <summary>Takes up a round of the relaxation that this one goes on from, to which it suits its steps.</summary>
    public void Recall(double estimate, double bound)
    {
        _separator.StartsAnywhere = true;
        _planner.Record(bound - Cutoff, estimate - Cutoff, balance: null);
    }

    /// <summary>
    /// Adds violated rows, moves the solution, and returns a valid bound, which may be worse than the last.
    /// </summary>
    public double Round(double precision, int threads, CancellationToken token)
    {
        var plan = _planner.Next(_lowest - Cutoff);
        if (_rounds > 0 || _isBlended)
        {
            var work = _separator.Work;
            _separator.AddViolatedRows(plan, threads, (_memory - Bytes) / BytesPerNewEntry, token);
            Work += _separator.Work - work;
        }

        foreach (ref var variable in _isBlended ? Variables.All : [])
        {
            variable.X = Math.Floor(variable.X);
        }

        _isBlended = false;
        var sweepers = Math.Clamp(_rows.Size / LeastThreadEntries, 1, Math.Min(threads, ProximalSolver.MostThreads));
        _solver.Assign(_order.Apply(_rows, sweepers));
        if (_rounds++ == 0)
        {
            // Inherited multipliers must first be reflected in the reduced costs.
            _solver.Evaluate(precision);
        }

        if (_planner.NeedsDoubles)
        {
            _solver.Iterate<double>(plan, token);
        }
        else
        {
            _solver.Iterate<float>(plan, token);
        }

        var bound = _solver.Evaluate(precision);
        if (_rounds % RoundsPerSorting == 0)
        {
            Work += _variableOrder.Apply(_rows, _pricing is null ? _solver.IsHeld : _pricing.IsNearlyDue, sweepers);
        }

        bound += Price(threads, token);
        _lowest = Math.Min(_lowest, bound);
        _planner.Record(bound - Cutoff, Estimate - Cutoff, _solver.Balance);
        var workPerEntry = (plan.Steps * 2L / 5) + 6;
        Work += (workPerEntry * _rows.Size) + (60L * _rows.Count) + (40L * Variables.Count) + 5000;
        return bound;
    }

    /// <summary>The bound that the multipliers of a warm start give as they are.</summary>
    public double Evaluate()
    {
        _solver.Assign(_order.Apply(_rows, 1));
        return _solver.Evaluate(precision: 0) + Price(threads: 1, CancellationToken.None);
    }

    /// <summary>What the pairs without a variable add to the bound.</summary>
    private double Price(int threads, CancellationToken token)
    {
        var before = _pricing?.Work ?? 0;
        var gains = _pricing?.Price(threads, (_memory - Bytes) / BytesPerVariable / 2, token) ?? 0;
        Work += (_pricing?.Work ?? 0) - before;
        return gains;
    }
}
