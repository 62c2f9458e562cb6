namespace Qmax.Solvers.Search.Contest;

/// <summary>
/// Shares a part's work among its bounds. The leader is the one that should prove the part first, or, with no proof in
/// sight, leave the least gap after as much work again as all have had. The others get a small share, in case they
/// catch up.
/// </summary>
internal static class Schedule
{
    /// <summary>The leader's work over that of one that is nearly as good, and of one that is far behind.</summary>
    private const double LeastLead = 6;
    private const double MostLead = 32;

    /// <summary>A proof is in sight if it needs at most so many times the work so far.</summary>
    private const double Sight = 256;

    /// <summary>A gap that has shrunk by this further factor is as good as closed.</summary>
    private const double Closing = 128;

    /// <summary>The one whose turn it is.</summary>
    /// <param name="able">Those that can advance; at least one.</param>
    /// <param name="value">The incumbent's, or less than any partition's.</param>
    /// <param name="isMemoryFull">If so, only the leader goes on.</param>
    public static IContender Next(IReadOnlyList<IContender> able, double value, bool isMemoryFull)
    {
        var tried = able.Where(HasOpened).ToList();
        if (able.Count == 1 || tried.Count == 0)
        {
            return able.MinBy(each => each.Opening)!;
        }

        var work = tried.Sum(each => (double)each.Progress.Effort);
        var soonest = tried.MinBy(each => WorkLeft(each, value))!;
        var leader = WorkLeft(soonest, value) < Sight * work ? soonest : tried.MinBy(Forecast)!;

        // Opening another bound would only add its work and memory to those of one that ends soon.
        var isNearItsEnd = leader.WorkLeft <= LeastLead * leader.Progress.Effort;
        return isMemoryFull ? leader : able.MinBy(Charge)!;

        double Forecast(IContender each) => GapAfter(each.Progress, work, value);

        double Charge(IContender each) => (HasOpened(each), each == leader) switch
        {
            (false, _) => each.Opening * (isNearItsEnd ? MostLead : 1),
            (_, true) => each.Progress.Effort,
            _ => each.Progress.Effort * Math.Min(Lead(Forecast(each) / Forecast(leader)), Delay(each)),
        };

        // Forecasts are rough, so one that should end nearly as soon as the leader gets nearly as much.
        double Delay(IContender each) =>
            WorkLeft(each, value) / WorkLeft(leader, value) is >= 1 and var times ? times : MostLead;
    }

    private static bool HasOpened(IContender each) => each.Progress.Effort >= Math.Max(1, each.Opening);

    private static double Lead(double gapRatio) => gapRatio > 1 ? Math.Min(LeastLead * gapRatio, MostLead) : LeastLead;

    /// <summary>The factor by which the later half of the work has shrunk the gap; 1 if that is unknown.</summary>
    private static double Shrinking(LevelHistory progress, double value)
    {
        var factor = (progress.LevelAt(progress.Effort / 2) - value) / (progress.Level - value);
        return factor > 1 && double.IsFinite(factor) ? factor : 1;
    }

    /// <summary>Takes each doubling of the work to shrink the gap as the last one did.</summary>
    private static double GapAfter(LevelHistory progress, double work, double value) =>
        (progress.Level - value) / Math.Pow(Shrinking(progress, value), Math.Log2(1 + (work / progress.Effort)));

    /// <summary>A bound that ends in a proof speeds up on the way, so here each doubling counts twice.</summary>
    private static double WorkLeft(IContender each, double value) => each.WorkLeft
        ?? (each.Progress.Effort * Math.Pow(Closing, 0.5 / Math.Log2(Shrinking(each.Progress, value))));
}
