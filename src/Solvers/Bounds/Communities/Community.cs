namespace Qmax.Solvers.Bounds.Communities;

/// <summary>A set of nodes that may be a community, and that is worth more than its prices.</summary>
/// <param name="Members">Its nodes.</param>
/// <param name="Profit">Its weight, less the prices of its nodes.</param>
/// <param name="Rate">Its profit for each node, times <see cref="RateScale"/> and rounded up.</param>
internal readonly record struct Community(UInt128 Members, long Profit, long Rate)
{
    public const long RateScale = 256;

    /// <summary>With room for a list to grow, and for the shorter lists that are drawn from it.</summary>
    public const int Bytes = 256;

    public static Community Of(UInt128 members, long profit) =>
        new(members, profit, ((profit * RateScale) + members.Count() - 1) / members.Count());

    public static Community[] ByFallingRate(IEnumerable<Community> communities) =>
        [.. communities.OrderByDescending(community => community.Rate)];

    /// <summary>The same after each price has fallen by so much.</summary>
    public Community Cheapened(long cut) => new(Members, Profit + (cut * Members.Count()), Rate + (cut * RateScale));
}
