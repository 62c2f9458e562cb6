namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// Chooses the diagonal D, and each item's tie t to its hub. With chances p, the ties of a group lose
/// Σ t_a (1 − x_ag) = ½ Σ (t_a + p_a Σ t) |δ_a|². So D is the item's weight within its group, less that bracket, plus
/// some ε for its leaning towards other hubs. The bound pays ε / 2.
/// </summary>
internal sealed class Ties
{
    /// <summary>Where the groups allow it, ties exceed the expected need by up to this factor.</summary>
    private const double Headroom = 2;

    /// <summary>An item leans further than its own pulls explain, since its neighbours lean too.</summary>
    private const double LeaningFactor = 1.2;

    /// <summary>The share of a group's lack that its ε makes up for, as the lack falls when ε rises.</summary>
    private const double Damping = 0.8;

    /// <summary>An item that left its hub needs so much more, and the others give up so much for it.</summary>
    private const double Raise = 0.5;
    private const double Yield = 0.05;

    /// <summary>An item whose tie is below this share of its need is torn between groups.</summary>
    private const double TornShare = 0.9;

    private readonly double[] _needs;

    /// <summary>The ε that is wanted.</summary>
    private readonly double[] _leaning;

    /// <summary>What the needed ties take from the diagonal.</summary>
    private double[] _load;

    public Ties(GroupedPart part, HubPlan plan)
    {
        (Part, Plan) = (part, plan);
        _needs = [.. Items.Select(a => plan.Need(part, a))];
        _load = Load();

        // An item that leans by pull / stiffness gains pull² / stiffness, which it shares with the hub that pulls.
        var (own, received) = (new double[part.Count], new double[part.GroupCount]);
        foreach (var (a, h, weight) in part.Pulls.SelectMany(pulls => pulls))
        {
            var pull = (1 - plan.TreeShare) * weight;
            var gain = LeaningFactor * pull * pull / Math.Max(part.Inner[a], part.Strength[a] / 4);
            (own[a], received[h]) = (own[a] + (gain / 2), received[h] + (gain / 2));
        }

        _leaning = [.. Items.Select(a => own[a] + (received[part.GroupOf[a]] * part.Chance(a)))];
        Diagonal = Wanted();
    }

    public GroupedPart Part { get; }

    public HubPlan Plan { get; }

    public double[] Diagonal { get; }

    public double TotalNeed => _needs.Sum();

    /// <summary>About what the bound will exceed the best partition by; too little before <see cref="Fit"/>.</summary>
    public double Loss => Plan.CanProve
        ? _needs.Zip(Weights(), (need, tie) => Math.Max(0, need - tie)).Sum() / 2
        : Items.Sum(Leaning) / 2;

    /// <summary>The <see cref="Loss"/> of a plan that can prove, as a share of the ties that it needs.</summary>
    public double Shortfall => Loss / Math.Max(TotalNeed, Part.Weights.Unit());

    /// <summary>At most what the ε of the last try gave away; null before the first.</summary>
    public double? Misfit { get; private set; }

    private IEnumerable<int> Items => Enumerable.Range(0, Part.Count);

    /// <summary>Sets the diagonal, and yields the work of each step.</summary>
    /// <param name="margin">The least eigenvalue to leave, relative to the items' strengths.</param>
    /// <param name="rng">Starts the iterations.</param>
    public IEnumerable<long> Fit(double margin, Rng rng)
    {
        var wanted = Wanted();
        double[] least = Plan.CanProve ? [.. Items.Select(a => Part.Inner[a] - (Headroom * _load[a]))] : wanted;
        foreach (var tile in Plan.Tiles(Part))
        {
            var form = new TileForm(Part, Plan, tile);
            form.Fit(least[form.Items], wanted[form.Items], margin, rng).CopyTo(Diagonal.AsSpan(form.Items));
            yield return form.Work;
        }
    }

    /// <summary>The part's groups of nodes, after each torn item has left to be a group of its own.</summary>
    public List<int[]> WithoutTorn()
    {
        bool[] isTorn = [.. _needs.Zip(Weights(), (need, tie) => need > 0 && tie < TornShare * need)];
        var groups = Items.GroupBy(a => isTorn[a] ? ~a : Part.GroupOf[a], a => Part.Nodes[a]);
        return [.. groups.Select(nodes => nodes.ToArray())];
    }

    /// <summary>The ties. A plan that can prove has no ε, so they take up all that the diagonal leaves.</summary>
    public double[] Weights()
    {
        var totals = Part.SumByGroup(a => Part.Inner[a] - Diagonal[a]);
        return Plan.CanProve
            ? [.. Items.Select(a => Part.Inner[a] - Diagonal[a] - (Part.Chance(a) * totals[Part.GroupOf[a]] / 2))]
            : _needs;
    }

    /// <summary>
    /// Prepares the next <see cref="Fit"/>. For a proof, the ties go where they were too weak. Otherwise a group costs
    /// the greater of its Σ ε and of what its hub needs, so the two should meet.
    /// </summary>
    /// <param name="lacks">What each hub needed beyond Σ ε; negative if it needed less.</param>
    /// <param name="strays">1 − x between each item and its hub, in the tree's solution.</param>
    public void Learn(double[] lacks, double[] strays)
    {
        Misfit = lacks.Sum(Math.Abs) / 2;
        var raised = Part.SumByGroup(a => Leaning(a) - _leaning[a]);
        foreach (var (a, tie) in Items.Zip(Weights()))
        {
            var g = Part.GroupOf[a];
            if (Plan == HubPlan.Stars)
            {
                var stronger = Math.Max(_needs[a], tie) * (1 + (Raise * Math.Sqrt(strays[a])));
                _needs[a] = strays[a] > Yield ? stronger : (1 - Yield) * _needs[a];
            }
            else if (!Plan.CanProve)
            {
                _leaning[a] += (raised[g] + (Damping * lacks[g])) * Part.Strength[a] / Part.Volumes[g];
            }
        }

        _load = Load();
    }

    private double[] Load()
    {
        var totals = Part.SumByGroup(a => _needs[a]);
        return [.. Items.Select(a => _needs[a] + (Part.Chance(a) * totals[Part.GroupOf[a]]))];
    }

    private double[] Wanted() => [.. Items.Select(a => Part.Inner[a] - _load[a] + _leaning[a])];

    private double Leaning(int a) => Diagonal[a] - Part.Inner[a] + _load[a];
}
