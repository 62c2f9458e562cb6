namespace Qmax.Solvers.Bounds.Hubs;

/// <summary>
/// How the links between groups are accounted for. With δ = v − v_hub, such a link from a in g to b in h has
/// x_ab = x_ah + x_bg − x_gh + δ_a · δ_b. The last term joins the semidefinite matrix. So does all of x_ah that is not
/// left to the tree, which costs what a node gains by leaning towards other hubs.
/// </summary>
/// <param name="IsOneTile">Whether all groups are factored together. If not, δ_a · δ_b is bounded by squares.</param>
/// <param name="TreeShare">
/// The share of those links that is left to the tree. Only all of them can give a proof.
/// </param>
/// <param name="StarLeaves">So many of a node's links are expected to share one unit of its tie to its hub.</param>
internal sealed record HubPlan(bool IsOneTile, double TreeShare, double StarLeaves)
{
    /// <summary>Stars can use about this share of what the hubs' repulsion exceeds their links by.</summary>
    private const double UsableSlack = 0.75;

    /// <summary>Leaning costs the square of the rest, so a greater share would gain little.</summary>
    private const double MostBlendedShare = 0.75;

    /// <summary>The links stay as they are, and each closes a cycle through two hubs.</summary>
    public static HubPlan Cycles { get; } = new(IsOneTile: false, TreeShare: 1, StarLeaves: 1);

    /// <summary>The links lead to hubs, and stars around each node pay for them.</summary>
    public static HubPlan Stars { get; } = new(IsOneTile: true, TreeShare: 1, StarLeaves: 4);

    /// <summary>The tree holds only hubs.</summary>
    public static HubPlan Leaning { get; } = new(IsOneTile: false, TreeShare: 0, StarLeaves: 1);

    public bool CanProve => TreeShare == 1;

    public bool KeepsLinks => CanProve && !IsOneTile;

    /// <summary>
    /// Stars for as many links as the null model affords. A star of k leaves takes k − 1 of the hubs' slack for each
    /// link. With more slack the groups are also better knit, so the share grows with its square.
    /// </summary>
    public static HubPlan Blend(GroupedPart part)
    {
        var repulsion = Math.Pow(part.HubMasses.Sum(), 2) - part.HubMasses.Sum(mass => mass * mass);
        var slack = (repulsion / part.Pulls.Sum(pulls => pulls.Sum(pull => Math.Abs(pull.Weight)))) - 1;
        var share = slack > 0 ? Math.Min(slack * slack / 4, MostBlendedShare) : 0;
        return new(IsOneTile: true, share, share > 0 ? 1 + (UsableSlack * slack / share) : 1);
    }

    /// <summary>The groups of each tile.</summary>
    public IEnumerable<(int First, int End)> Tiles(GroupedPart part) =>
        IsOneTile ? [(0, part.GroupCount)] : Enumerable.Range(0, part.GroupCount).Select(g => (g, g + 1));

    /// <summary>
    /// The tie to its hub that an item is expected to need. It must outweigh the pull of any one community, and for a
    /// proof that of any two, which might join at little cost.
    /// </summary>
    public double Need(GroupedPart part, int item)
    {
        var pulls = part.Pulls[item].Where(pull => pull.Weight > 0);
        var spread = TreeShare * pulls.Sum(pull => pull.Weight) / StarLeaves;
        if (StarLeaves == 1)
        {
            return spread;
        }

        var byCommunity = pulls.GroupBy(pull => part.Communities[pull.Target], pull => pull.Weight)
            .Select(weights => weights.Sum());
        return Math.Max(spread, TreeShare * byCommunity.OrderDescending().Take(CanProve ? 2 : 1).Sum());
    }
}
