namespace Qmax.Solvers.Search;

/// <summary>The history of a quantity that a search pushes down, on a clock of rounds or of work.</summary>
internal sealed class Progress
{
    private readonly List<(long Time, double Level)> _drops = [];

    public long Time { get; private set; }

    public double Level => _drops.Count == 0 ? double.PositiveInfinity : _drops[^1].Level;

    public void Record(long time, double level)
    {
        Time = time;
        if (level < Level)
        {
            _drops.Add((time, level));
        }
    }

    /// <summary>How far the level fell after a moment; infinite if there was no level yet.</summary>
    public double GainSince(long time)
    {
        var at = _drops.FindLastIndex(drop => drop.Time <= time);
        return at < 0 ? double.PositiveInfinity : _drops[at].Level - Level;
    }

    /// <summary>The gain for each unit of time, over the later half of the history.</summary>
    public double Rate => GainSince(Time / 2) / Math.Max(1, Time / 2);
}
