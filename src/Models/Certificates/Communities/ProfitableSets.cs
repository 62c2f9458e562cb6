using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Communities.RoundedCase;

namespace Qmax.Models.Certificates.Communities;

/// <summary>A block in its place in the search. Its partners are the places that it is not apart from.</summary>
internal readonly record struct Place(int Block, UInt128 Bit, UInt128 Partners, long Price, int Size);

/// <summary>Lists every admissible set of blocks whose rounded weight exceeds its prices.</summary>
/// <remarks>
/// Each block in turn grows into sets, with the blocks before it as candidates. After its turn it gets a surcharge,
/// so that no set so far has more profit than a flat amount plus the surcharges of its blocks.
/// </remarks>
internal sealed class ProfitableSets
{
    /// <summary>False prices could otherwise fill any memory.</summary>
    public const int MostSets = 1 << 23;

    private readonly SetWalk[] _walks;
    private readonly List<ProfitableSet> _found = [];
    private long _turnsProfit;

    public ProfitableSets(RoundedCase rounded, int threads, CancellationToken cancellation)
    {
        Rounded = rounded;
        Preferences = new BranchPreferences(rounded.Weights, isGainAlone: rounded.LimitsSize);
        _walks = [.. Enumerable.Range(0, threads).Select(_ => new SetWalk(this, cancellation))];
    }

    public RoundedCase Rounded { get; }

    // From here on, blocks are numbered by their place, and a row has MostBlocks numbers.
    public Place[] Places { get; } = new Place[MostBlocks];

    public short[] Rows { get; } = new short[MostBlocks * MostBlocks];

    public BranchPreferences Preferences { get; }

    /// <summary>With its block's positive weights, each is at most <see cref="MostAttraction"/>.</summary>
    public short[] Surcharges { get; } = new short[MostBlocks];

    public long Flat { get; private set; }

    /// <summary>The sets among these blocks, by descending rate, once each price is lower by the cut.</summary>
    public ProfitableSet[] List(UInt128 blocks, long cut)
    {
        int[] order = [.. ProfitableSet.Members(blocks).OrderBy(block => Rounded.Prices[block])];
        Prepare(order, cut);
        for (var turn = 0; turn < order.Length; turn++)
        {
            _turnsProfit = 0;
            SetWalk.Search(_walks, turn);

            var excess = Math.Max(0, _turnsProfit - Flat);
            Surcharges[turn] = (short)Math.Min(excess, MostAttraction - Rounded.Attraction[order[turn]]);
            Flat += excess - Surcharges[turn];
        }

        // Threads meet the sets in any order, but must agree on the list.
        return [.. _found.OrderByDescending(set => set.Rate).ThenBy(set => set.Blocks)];
    }

    /// <summary>Adds up a set's profit anew, since a walk can overstate it.</summary>
    public void Record(UInt128 members)
    {
        var (list, blocks, profit) = (ProfitableSet.Members(members), UInt128.Zero, 0L);
        var (size, surcharges) = (0, 0);
        for (var at = 0; at < list.Length; at++)
        {
            var place = Places[list[at]];
            (blocks, size) = (blocks | (UInt128.One << place.Block), size + place.Size);
            (profit, surcharges) = (profit - place.Price, surcharges + Surcharges[list[at]]);
            for (var other = 0; other < at; other++)
            {
                profit += Rows[(list[at] * MostBlocks) + list[other]];
            }
        }

        lock (_found)
        {
            _turnsProfit = Math.Max(_turnsProfit, profit - surcharges);
            if (profit > 0 && size >= Rounded.Case.Limits.MinSize)
            {
                FalseCertificateException.ThrowUnless(_found.Count < MostSets, "the prices leave too many sets");
                _found.Add(ProfitableSet.Of(blocks, profit));
            }
        }
    }

    private void Prepare(int[] order, long cut)
    {
        Array.Clear(Rows, 0, order.Length * MostBlocks);
        for (var a = 0; a < order.Length; a++)
        {
            var (block, partners) = (order[a], UInt128.Zero);
            for (var b = 0; b < order.Length; b++)
            {
                Rows[(a * MostBlocks) + b] = Rounded.Weights[(block * Rounded.Prices.Length) + order[b]];
                partners |= Rounded.IsApart[block, order[b]] ? 0 : UInt128.One << b;
            }

            var price = Rounded.Prices[block] - cut;
            Places[a] = new Place(block, UInt128.One << a, partners, price, Rounded.Case.Problem.Size(block));
            Preferences.SetPrice(a, price);
        }

        _found.Clear();
        Array.Clear(Surcharges);
        Flat = 0;
    }
}
