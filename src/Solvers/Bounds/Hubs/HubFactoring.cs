namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// Completes an <see cref="Extension"/> so that its matrix is semidefinite. Eliminating the items leaves a form on the
/// hubs, and the hubs' links and diagonal are chosen to cancel it.
/// </summary>
internal sealed class HubFactoring(Extension extension, Func<int> threads)
{
    /// <summary>
    /// Each place in a row gives up this share of the row's diagonal. That is far more than rounding error, and enough
    /// for a checker that factors in whole numbers.
    /// </summary>
    private const double Reserve = 1.0 / (1 << 23);

    private const double MultiplicationsPerWork = 8;

    private readonly GroupedPart _part = extension.Part;
    private readonly Cholesky _tile = new(0);
    private readonly Cholesky _hubs = new(extension.Part.GroupCount);

    /// <summary>The places in each hub's row.</summary>
    private readonly double[] _places = new double[extension.Part.GroupCount];

    public bool IsDefinite { get; private set; } = true;

    /// <summary>The D that each hub needs; negative where it has something to spare.</summary>
    public double[] Lacks { get; } = new double[extension.Part.GroupCount];

    public long Bytes => Cholesky.BytesOf(_tile.Size) + Cholesky.BytesOf(_hubs.Size);

    public string Size => $"{_part.GroupCount} hubs, {_tile.Eliminated} of {_tile.Size} rows factored";

    public static int LargestTile(GroupedPart part, HubPlan plan) =>
        plan.Tiles(part).Max(tile => part.Start(tile.End) - part.Start(tile.First));

    /// <summary>The work of the tiles, without their borders.</summary>
    public static double Work(GroupedPart part, HubPlan plan) => plan.Tiles(part)
        .Select(tile => part.Start(tile.End) - part.Start(tile.First))
        .Sum(size => Cholesky.Cost(size, size) / MultiplicationsPerWork);

    /// <summary>Yields the work of each step.</summary>
    /// <param name="spectrum">If given, no two hubs are left to attract each other.</param>
    public IEnumerable<long> Run(Rng? spectrum)
    {
        Array.Fill(_places, _part.GroupCount);
        var steps = extension.Plan.Tiles(_part).TakeWhile(_ => IsDefinite).SelectMany(EliminateTile);
        foreach (var work in steps)
        {
            yield return work;
        }

        if (IsDefinite)
        {
            foreach (var work in CancelHubs(spectrum))
            {
                yield return work;
            }
        }
    }

    private IEnumerable<long> Eliminate(Cholesky matrix, int pivots)
    {
        while (IsDefinite && matrix.Eliminated < pivots)
        {
            var first = matrix.Eliminated;
            IsDefinite = matrix.Advance(pivots, threads());
            yield return (long)(Cholesky.Cost(matrix.Size - first, matrix.Eliminated - first) / MultiplicationsPerWork);
        }
    }

    private IEnumerable<long> EliminateTile((int First, int End) groups)
    {
        var (start, end) = (_part.Start(groups.First), _part.Start(groups.End));
        var couplings = Enumerable.Range(start, end - start).SelectMany(Couplings).ToList();
        int[] border = [.. couplings.Select(coupling => coupling.Target).Distinct().Order()];
        _tile.Reset(end - start + border.Length);
        foreach (var (a, h, entry) in couplings)
        {
            _tile.Row(end - start + Array.BinarySearch(border, h))[a - start] = entry;
        }

        for (var a = start; a < end; a++)
        {
            FillRow(a, start, end);
        }

        yield return 2L * _tile.Size * _tile.Size;
        foreach (var work in Eliminate(_tile, end - start))
        {
            yield return work;
        }

        if (IsDefinite)
        {
            _tile.AddRestTo(_hubs, border);
            Array.ForEach(border, h => _places[h] += end - start);
        }
    }

    /// <summary>
    /// An item's entries towards the hubs. Kept links leave only their rounding, which the margins cover.
    /// </summary>
    private IEnumerable<Edge> Couplings(int a)
    {
        var g = _part.GroupOf[a];
        var pulls = extension.Plan.KeepsLinks ? [] : _part.Pulls[a];
        return pulls.Select(pull => pull with { Weight = extension.Left(pull) - pull.Weight })
            .Append(new Edge(a, g, extension.Tension(a) + (extension.Lambdas[g] * _part.Chance(a))));
    }

    private void FillRow(int a, int start, int end)
    {
        var (weights, g) = (_part.Weights, _part.GroupOf[a]);
        var row = _tile.Row(a - start);
        var spring = extension.Kappas[g] * _part.Masses[a];
        for (var b = _part.Start(g); b < a; b++)
        {
            row[b - start] = weights.Null(a, b) + (spring * _part.Masses[b]);
        }

        var diagonal = extension.Diagonal[a] + (spring * _part.Masses[a]);
        var places = _tile.Size + weights.Links.ColumnsOf(a).Length + (extension.Plan.CanProve ? _part.GroupCount : 0);
        row[^1] = diagonal - (Reserve * places * Math.Max(diagonal, _part.Strength[a]));
        for (var at = weights.Links.Offsets[a]; at < weights.Links.Offsets[a + 1]; at++)
        {
            var (b, link) = (weights.Links.Columns[at], weights.Links.Values[at]);
            if (b < start || b >= end)
            {
                row[^1] -= extension.Plan.KeepsLinks ? extension.Grid : Math.Abs(link);
            }
            else if (b < a)
            {
                row[b - start] -= link;
            }
        }
    }

    private IEnumerable<long> CancelHubs(Rng? spectrum)
    {
        var count = _part.GroupCount;
        var tensions = _part.SumByGroup(a => extension.Tension(a) + extension.TieWeights[a]);
        var errors = _part.SumByGroup(Error);
        for (var g = 0; g < count; g++)
        {
            AddLinksBetweenGroups(g);
            var eliminated = -_hubs.Row(g)[g];
            Lacks[g] = eliminated - tensions[g] + errors[g];
            _places[g] *= 2 * Reserve;
            Lacks[g] += _places[g] * eliminated;
        }

        yield return 2L * count * count;
        var steps = spectrum is null ? LeaveHubsToTree() : BoundHubsBySpectrum(spectrum);
        foreach (var work in steps)
        {
            yield return work;
        }

        for (var g = 0; g < count; g++)
        {
            extension.Diagonal[_part.Count + g] = Math.Max(0, extension.Round(Lacks[g] + extension.Grid));
        }
    }

    /// <summary>
    /// More than an item adds to the rounding error in its hub's row, with that of λ and of its kept links.
    /// </summary>
    private double Error(int a) =>
        (2 * RoundingError.Relative * (Math.Abs(extension.Diagonal[a]) + Math.Abs(extension.TieWeights[a])))
        + (2 * RoundingError.Relative * _part.Strength[a])
        + (_part.Shares.Of[a] * _part.Shares.Unit)
        + (2 * extension.Grid * _part.Weights.Links.ColumnsOf(a).Length);

    /// <summary>
    /// A link between g and h gives M_gh its weight's negative, and what the tree has of it at each end.
    /// </summary>
    private void AddLinksBetweenGroups(int g)
    {
        var pulls = _part.Members(g).SelectMany(a => extension.Plan.KeepsLinks ? [] : _part.Pulls[a]);
        foreach (var toHub in pulls.GroupBy(pull => pull.Target))
        {
            _hubs.Row(Math.Max(g, toHub.Key))[Math.Min(g, toHub.Key)] +=
                GroupedPart.Sum(toHub.Select(pull => extension.Left(pull) - (pull.Weight / 2)));
        }
    }

    private IEnumerable<long> LeaveHubsToTree()
    {
        for (var g = 0; g < _part.GroupCount; g++)
        {
            for (var h = 0; h < g; h++)
            {
                var link = extension.Round(-_hubs.Row(g)[h]);
                var rest = 2 * Math.Abs(_hubs.Row(g)[h] + link);
                extension.Link(_part.Count + g, _part.Count + h, link);
                (Lacks[g], Lacks[h]) = (Lacks[g] + rest, Lacks[h] + rest);
            }

            yield return 5L * g;
        }
    }

    private IEnumerable<long> BoundHubsBySpectrum(Rng rng)
    {
        var spectrum = new HubSpectrum(_hubs, _part.HubMasses);
        foreach (var work in spectrum.Run(rng))
        {
            yield return work;
        }

        for (var g = 0; g < _part.GroupCount; g++)
        {
            for (var h = 0; h < g; h++)
            {
                // The link stays below the hubs' repulsion.
                var repulsion = _part.HubMasses[g] * _part.HubMasses[h];
                var wanted = Math.Min(repulsion, spectrum.Floor(g, h) - _hubs.Row(g)[h]);
                var link = extension.Round(wanted - extension.Grid);
                extension.Link(_part.Count + g, _part.Count + h, link);
                _hubs.Row(g)[h] += link;
            }

            _hubs.Row(g)[g] = spectrum.Diagonal[g];
            Lacks[g] += (1 + _places[g]) * spectrum.Diagonal[g];
            yield return 10L * g;
        }

        foreach (var work in Eliminate(_hubs, _part.GroupCount))
        {
            yield return work;
        }
    }
}
