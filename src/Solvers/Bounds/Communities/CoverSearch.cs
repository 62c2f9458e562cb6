namespace Qmax.Solvers.Bounds.Communities;

/// <summary>Some communities are chosen, and the rest of the nodes is still to be divided.</summary>
/// <param name="Rest">The nodes that no chosen community holds.</param>
/// <param name="Paid">The weight of the chosen communities, plus the prices of the rest.</param>
/// <param name="Cut">By so much each price has fallen since the first list was made.</param>
/// <param name="List">By falling rate, the profitable communities within the rest that may still be chosen.</param>
/// <param name="Parent">The same before the last choice; null if there was none.</param>
/// <param name="First">The place of the first choice in the first list.</param>
internal sealed record PartialCover(
    UInt128 Rest, long Paid, long Cut, Community[] List, PartialCover? Parent, int First);

/// <summary>The partitions whose next community is in a range of a partial cover's list.</summary>
internal readonly record struct CoverBranch(PartialCover Cover, int From, int To);

/// <summary>Finds every partition whose rounded weight reaches a level.</summary>
/// <remarks>
/// A partition weighs the prices plus the profits of its communities. If it needs a positive profit, its community of
/// the greatest rate has at least the mean rate, and so is listed. That one is chosen first. Where the rest needs no
/// profit, its prices are cut until it does, and it is listed anew. So the first list need only reach a small share
/// of the gap, and later ones are made for few nodes.
/// </remarks>
internal sealed class CoverSearch(ExactPricing pricing) : IWalker<CoverBranch>
{
    private const long StepWork = 40;
    private const long ScanWork = 2;

    /// <summary>A partition is weighed again by the caller.</summary>
    private const long PartitionWork = 10_000;

    private readonly List<Community> _disjoint = [];
    private long _work;

    /// <summary>It may rise during a search.</summary>
    public long Level { get; set; }

    /// <summary>The partitions that were met, as their communities. The caller takes them away.</summary>
    public List<UInt128[]> Found { get; } = [];

    /// <summary>All choices of a partial cover that needs a positive profit.</summary>
    public CoverBranch Choices(PartialCover cover)
    {
        var end = 0;
        while (end < cover.List.Length && Slack(cover, end) > 0)
        {
            end++;
        }

        return new CoverBranch(cover, 0, end);
    }

    public long Walk(List<CoverBranch> open, long work, CancellationToken token)
    {
        _work = 0;
        while (_work < work && open.Count > 0 && TryChoose(open[^1], long.MaxValue, out var child, token))
        {
            open[^1] = open[^1] with { From = open[^1].From + 1 };
            if (open[^1].From == open[^1].To)
            {
                open.RemoveAt(open.Count - 1);
            }

            if (child.To > 0)
            {
                open.Add(child);
            }
        }

        return _work;
    }

    public (double Cost, long Work) Split(
        CoverBranch branch, List<(CoverBranch Branch, double Slack)> children, long budget, CancellationToken token)
    {
        _work = 0;
        var choices = branch;
        if (branch.To - branch.From == 1 && !TryChoose(branch, budget, out choices, token))
        {
            return (double.PositiveInfinity, _work);
        }

        for (var at = choices.From; at < choices.To; at++)
        {
            children.Add((choices with { From = at, To = at + 1 }, Slack(choices.Cover, at)));
        }

        return (_work, _work + (StepWork * (choices.To - choices.From)));
    }

    /// <summary>Positive if the rest would earn enough at the rate of this community.</summary>
    private long Slack(PartialCover cover, int at) =>
        (cover.List[at].Rate * cover.Rest.Count()) - ((Level - cover.Paid) * Community.RateScale) + 1;

    /// <summary>Chooses the branch's first community. Returns false if a new list was given up.</summary>
    private bool TryChoose(CoverBranch branch, long budget, out CoverBranch child, CancellationToken token)
    {
        child = default;
        _work += StepWork;
        var (cover, chosen) = (branch.Cover, branch.Cover.List[branch.From]);
        var (rest, paid) = (cover.Rest & ~chosen.Members, cover.Paid + chosen.Profit);
        var later = cover.List.AsSpan(branch.From + 1);
        if (!MayEarn(rest, Level - paid, later, chosen.Members))
        {
            return true;
        }

        if (rest == 0)
        {
            Found.Add([.. Chosen(cover)]);
            _work += PartitionWork;
            return true;
        }

        var first = cover.Parent is null ? branch.From : cover.First;
        var next = new PartialCover(rest, paid, cover.Cut, Disjoint(later, chosen.Members), cover, first);
        next = paid < Level ? next : Relist(next, budget, token);
        child = next is null ? default : Choices(next);
        return next is not null;

        static IEnumerable<UInt128> Chosen(PartialCover last)
        {
            UInt128 after = 0;
            for (var each = last; each is not null; after = each.Rest, each = each.Parent)
            {
                yield return each.Rest & ~after;
            }
        }
    }

    /// <summary>No node earns more than the rate of the first community that holds it and no taken node.</summary>
    private bool MayEarn(UInt128 rest, long need, ReadOnlySpan<Community> list, UInt128 taken)
    {
        var (lacking, left, at) = (need * Community.RateScale, rest.Count(), 0);
        for (; at < list.Length && lacking > 0 && list[at].Rate * left >= lacking; at++)
        {
            if ((list[at].Members & taken) == 0)
            {
                var met = (list[at].Members & rest).Count();
                lacking -= list[at].Rate * met;
                left -= met;
                rest &= ~list[at].Members;
            }
        }

        _work += ScanWork * at;
        return lacking <= 0;
    }

    private Community[] Disjoint(ReadOnlySpan<Community> list, UInt128 taken)
    {
        _disjoint.Clear();
        foreach (ref readonly var community in list)
        {
            if ((community.Members & taken) == 0)
            {
                _disjoint.Add(community);
            }
        }

        _work += (ScanWork * list.Length) + (8 * _disjoint.Count) + StepWork;
        return [.. _disjoint];
    }

    /// <summary>Cuts the prices until the rest needs as much profit as it had to spare.</summary>
    private PartialCover? Relist(PartialCover cover, long budget, CancellationToken token)
    {
        var count = cover.Rest.Count();
        var cut = ((2 * (cover.Paid - Level + 1)) + count - 1) / count;
        pricing.Prepare(cover.Rest, cover.Cut + cut);
        var isDone = pricing.FindAll(budget, out var work, token);
        _work += work;

        // Those that were profitable before are in the list, or an earlier branch has dealt with them.
        var added = Community.ByFallingRate(pricing.Found.Where(found => found.Cheapened(-cut).Profit <= 0));
        Community[] list = [.. cover.List.Select(listed => listed.Cheapened(cut)), .. added];
        return isDone ? cover with { Paid = cover.Paid - (cut * count), Cut = cover.Cut + cut, List = list } : null;
    }
}
