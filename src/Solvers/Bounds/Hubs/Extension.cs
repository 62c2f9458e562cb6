namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// The numbers of the certificate's step <c>hubs</c>, in raw units: a problem on items and hubs, whose optimum plus
/// <see cref="Constant"/> bounds the part once <see cref="HubFactoring"/> has completed it.
/// </summary>
internal sealed class Extension
{
    /// <summary>The bits of the greatest amount, where a proof is possible and where it is not.</summary>
    private const int FineBits = 57;
    private const int CoarseBits = 26;

    /// <summary>A group's mean is held by a spring of its volume, times its size plus this.</summary>
    public const int LeastSpring = 16;

    /// <param name="ties">They have been fitted.</param>
    public Extension(Ties ties)
    {
        var (part, plan) = (Part, Plan) = (ties.Part, ties.Plan);
        var greatest = Math.Max(part.Volumes.Max(), part.SumByGroup(a => Math.Abs(ties.Diagonal[a])).Max());
        var bits = plan.CanProve ? FineBits : CoarseBits;
        Grid = Math.Max(part.Shares.Unit, Math.ScaleB(1, Math.ILogB(greatest) - bits));
        Diagonal = [.. ties.Diagonal.Select(own => Math.Ceiling(own / Grid) * Grid), .. new double[part.GroupCount]];
        TieWeights = Array.ConvertAll(ties.Weights(), Round);
        Lambdas = Array.ConvertAll(part.SumByGroup(a => -Tension(a)), Round);
        Kappas = [.. Enumerable.Range(0, part.GroupCount).Select(Kappa)];
        for (var a = 0; a < part.Count; a++)
        {
            Link(a, part.Count + part.GroupOf[a], TieWeights[a]);
            if (plan.KeepsLinks)
            {
                KeepLinks(a);
            }
            else
            {
                Array.ForEach(part.Pulls[a], pull => Link(a, part.Count + pull.Target, Left(pull)));
            }
        }

        double Kappa(int g)
        {
            var spring = part.Volumes[g] * (part.Members(g).Count() + LeastSpring);
            return Math.Min(Math.Ceiling(spring / Math.Pow(part.HubMasses[g], 2)), 1L << FineBits);
        }
    }

    public GroupedPart Part { get; }

    public HubPlan Plan { get; }

    /// <summary>All amounts are whole multiples of this power of two.</summary>
    public double Grid { get; }

    /// <summary>D, for the items and then the hubs.</summary>
    public double[] Diagonal { get; }

    public double[] TieWeights { get; }

    /// <summary>For each group, the weight of |Σ mass δ|².</summary>
    public double[] Kappas { get; }

    /// <summary>For each group, half the weight of the product of its mean δ and its hub.</summary>
    public double[] Lambdas { get; }

    /// <summary>Besides these, two hubs repel each other by the product of their masses.</summary>
    public List<Edge> Links { get; } = [];

    public double Constant =>
        Part.Weights.Constant + ((GroupedPart.Sum(Diagonal) + (RoundingError.Relative * Diagonal.Sum(Math.Abs))) / 2);

    public double Round(double amount) => Math.Round(amount / Grid) * Grid;

    /// <summary>What couples an item's δ to its own hub, but for λ.</summary>
    public double Tension(int item) => Diagonal[item] - Part.Inner[item] + TieWeights[item];

    /// <summary>The part of a pull that is left to the tree.</summary>
    public double Left(Edge pull) => Round(Plan.TreeShare * pull.Weight);

    public void Link(int i, int j, double weight)
    {
        if (weight != 0)
        {
            Links.Add(new Edge(i, j, weight));
        }
    }

    private void KeepLinks(int a)
    {
        var links = Part.Weights.Links;
        for (var at = links.Offsets[a]; at < links.Offsets[a + 1]; at++)
        {
            if (Part.GroupOf[links.Columns[at]] > Part.GroupOf[a])
            {
                Link(a, links.Columns[at], Round(links.Values[at]));
            }
        }
    }
}
