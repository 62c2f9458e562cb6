using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using Qmax.Heuristics.Spectral;

namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// The quadratic form Σ D_a |δ_a|² − Σ_{a≠b} c_ab δ_a · δ_b of one tile, on the δ whose mean in each group is 0. It
/// finds a diagonal D that makes the form definite. That is an estimate, which a factorisation must confirm.
/// </summary>
internal sealed class TileForm
{
    private const double EigenvalueTolerance = 1e-3;

    /// <summary>Holds each group's mean near 0, per volume. A stiffer spring would slow the iterations.</summary>
    private const double Spring = 2;

    /// <summary>The dimension and the sweeps of the vectors in <see cref="Relieve"/>.</summary>
    private const int Dimension = 16;
    private const int Sweeps = 60;

    private readonly GroupedPart _part;
    private readonly (int First, int End) _groups;
    private readonly int _start;
    private readonly int _size;
    private readonly double[] _chances;

    /// <summary>The links within the tile.</summary>
    private readonly SparseMatrix _links;

    /// <summary>What the squares for the links to other tiles take from each diagonal.</summary>
    private readonly double[] _squares;

    public TileForm(GroupedPart part, HubPlan plan, (int First, int End) groups)
    {
        (_part, _groups, _start) = (part, groups, part.Start(groups.First));
        _size = part.Start(groups.End) - _start;
        _squares = new double[_size];
        _chances = [.. Enumerable.Range(_start, _size).Select(part.Chance)];
        var offsets = new int[_size + 1];
        var (columns, values) = (new List<int>(), new List<double>());
        var links = part.Weights.Links;
        for (var i = 0; i < _size; offsets[++i] = columns.Count)
        {
            for (var at = links.Offsets[_start + i]; at < links.Offsets[_start + i + 1]; at++)
            {
                if ((uint)(links.Columns[at] - _start) < _size)
                {
                    columns.Add(links.Columns[at] - _start);
                    values.Add(links.Values[at]);
                }
                else if (!plan.KeepsLinks)
                {
                    _squares[i] += Math.Abs(links.Values[at]);
                }
            }
        }

        _links = new SparseMatrix(offsets, [.. columns], [.. values]);
    }

    public Range Items => _start..(_start + _size);

    public long Work { get; private set; }

    private ReadOnlySpan<double> Strength => _part.Strength.AsSpan(Items);

    /// <summary>
    /// The first of some ever greater diagonals that is definite, moved back towards the one before as far as it can
    /// be. The least eigenvalue is concave in D, so what lies between two diagonals is known from their two.
    /// </summary>
    /// <param name="least">A lower diagonal would gain nothing.</param>
    /// <param name="wanted">A higher diagonal costs something.</param>
    /// <param name="margin">The least eigenvalue to leave, relative to the items' strengths.</param>
    /// <param name="rng">Starts the iterations.</param>
    public double[] Fit(double[] least, double[] wanted, double margin, Rng rng)
    {
        (double[] Diagonal, double Excess)? before = null;
        foreach (var diagonal in Candidates())
        {
            var excess = LeastEigenvalue(diagonal, rng) - margin;
            if (excess >= 0)
            {
                return before is var (lower, lack) ? Mix(diagonal, lower, excess / (excess - lack)) : diagonal;
            }

            before = (diagonal, excess);
        }

        return [.. before!.Value.Diagonal.Select((entry, i) => entry - (before.Value.Excess * Strength[i]))];

        IEnumerable<double[]> Candidates()
        {
            if (!least.SequenceEqual(wanted))
            {
                yield return least;
            }

            yield return wanted;
            var relieved = Relieve(wanted, margin, rng);
            yield return relieved;
            yield return [.. relieved.Zip(_part.Inner[Items], Math.Max)];
        }
    }

    private static double[] Mix(double[] from, double[] to, double share) =>
        [.. from.Zip(to, (a, b) => a + (share * (b - a)))];

    /// <summary>The diagonal of the form, where the null model is counted with its own diagonal.</summary>
    private double[] Own(double[] diagonal) =>
        [.. diagonal.Select((entry, i) => entry - _squares[i] - _part.Weights.Null(_start + i, _start + i))];

    /// <summary>Relative to the items' strengths.</summary>
    private double LeastEigenvalue(double[] diagonal, Rng rng)
    {
        var scale = Array.ConvertAll(_part.Strength[Items], strength => 1 / Math.Sqrt(strength));
        var (own, delta) = (Own(diagonal), new double[_size]);
        return -Lanczos.Leading(_size, Multiply, rng, CancellationToken.None, EigenvalueTolerance).Value;

        void Multiply(double[] vector, double[] product)
        {
            TensorPrimitives.Multiply<double>(vector, scale, delta);
            Pull(own, delta, product);
            TensorPrimitives.Multiply<double>(product, scale, product);
            Work += _links.EntryCount + (30L * _size) + 5000;
        }
    }

    private IEnumerable<Range> Groups() => Enumerable.Range(_groups.First, _groups.End - _groups.First)
        .Select(g => (_part.Start(g) - _start)..(_part.Start(g + 1) - _start));

    private double SpringOf(Range group) => _part.Volumes[_part.GroupOf[_start + group.Start.Value]]
        * (_size == 1 ? Extension.LeastSpring : Spring);

    /// <summary>The negative of the form's product with δ.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Pull(double[] own, double[] delta, double[] product)
    {
        var weights = _part.Weights;
        var (offsets, columns, values, masses) = (_links.Offsets, _links.Columns, _links.Values, weights.Mass);
        Span<double> mass = stackalloc double[weights.Rank];
        foreach (var group in Groups())
        {
            mass.Clear();
            for (var i = group.Start.Value; i < group.End.Value; i++)
            {
                for (var term = 0; term < mass.Length; term++)
                {
                    mass[term] += masses[((_start + i) * mass.Length) + term] * delta[i];
                }
            }

            var stretch = SpringOf(group) * TensorPrimitives.Dot<double>(_chances.AsSpan(group), delta.AsSpan(group));
            for (var i = group.Start.Value; i < group.End.Value; i++)
            {
                var sum = -(own[i] * delta[i]) - weights.Null(_start + i, mass) - (stretch * _chances[i]);
                for (var at = offsets[i]; at < offsets[i + 1]; at++)
                {
                    sum += values[at] * delta[columns[at]];
                }

                product[i] = sum;
            }
        }
    }

    /// <summary>
    /// Raises a diagonal by nearly the least sum that makes it definite, which is where it is weak. The dual of that
    /// problem minimises the form over vectors of length at most 1, one vector at a time, and the force that holds a
    /// vector at that length is its raise.
    /// </summary>
    private double[] Relieve(double[] diagonal, double margin, Rng rng)
    {
        var (own, raised) = (Own(diagonal), new double[_size]);
        double[] vectors = [.. Enumerable.Range(0, _size * Dimension).Select(_ => (rng.NextDouble() - 0.5) / 2)];
        var (mean, force) = (new double[Dimension], new double[Dimension]);
        for (var sweep = 0; sweep < Sweeps; sweep++)
        {
            foreach (var group in Groups())
            {
                var spring = SpringOf(group);
                Array.Clear(mean);
                for (var i = group.Start.Value; i < group.End.Value; i++)
                {
                    Add(mean, _chances[i], i);
                }

                for (var i = group.Start.Value; i < group.End.Value; i++)
                {
                    var chance = _chances[i];
                    Add(mean, -chance, i);
                    TensorPrimitives.Multiply<double>(mean, -spring * chance, force);
                    for (var at = _links.Offsets[i]; at < _links.Offsets[i + 1]; at++)
                    {
                        Add(force, _links.Values[at], _links.Columns[at]);
                    }

                    var stiffness = own[i] - (margin * Strength[i]) + (spring * chance * chance);
                    var held = Math.Max(Math.Max(TensorPrimitives.Norm<double>(force), stiffness), double.Epsilon);
                    raised[i] = diagonal[i] + (held - stiffness);
                    TensorPrimitives.Divide(force, held, vectors.AsSpan(i * Dimension, Dimension));
                    Add(mean, chance, i);
                }
            }
        }

        Work += Sweeps * ((6L * _links.EntryCount) + (50L * _size));
        return raised;

        void Add(double[] sum, double factor, int i) =>
            TensorPrimitives.MultiplyAdd<double>(vectors.AsSpan(i * Dimension, Dimension), factor, sum, sum);
    }
}
