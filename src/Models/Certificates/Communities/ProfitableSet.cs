namespace Qmax.Models.Certificates.Communities;

/// <summary>A possible community.</summary>
/// <param name="Blocks">A bit for each of its blocks.</param>
/// <param name="Profit">Its rounded weight, less the prices of its blocks.</param>
/// <param name="Rate">The profit for each block, times <see cref="RateScale"/> and rounded up.</param>
internal readonly record struct ProfitableSet(UInt128 Blocks, long Profit, long Rate)
{
    public const long RateScale = 256;

    /// <param name="blocks">A bit for each block.</param>
    /// <param name="profit">A positive profit.</param>
    public static ProfitableSet Of(UInt128 blocks, long profit) =>
        new(blocks, profit, (((profit * RateScale) - 1) / Count(blocks)) + 1);

    public static int Count(UInt128 blocks) => (int)UInt128.PopCount(blocks);

    public static int[] Members(UInt128 blocks)
    {
        var members = new int[Count(blocks)];
        for (var at = 0; at < members.Length; at++, blocks &= blocks - 1)
        {
            members[at] = (int)UInt128.TrailingZeroCount(blocks);
        }

        return members;
    }

    /// <summary>The same set after each price has fallen by so much.</summary>
    public ProfitableSet Cheapened(long cut) => new(Blocks, Profit + (cut * Count(Blocks)), Rate + (cut * RateScale));
}
