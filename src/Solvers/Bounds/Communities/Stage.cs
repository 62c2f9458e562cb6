namespace Qmax.Solvers.Bounds.Communities;

/// <summary>What a stage sets out to prove.</summary>
/// <param name="Level">All partitions of at least this rounded weight are to be found.</param>
/// <param name="Prices">They add up to less than the level.</param>
/// <param name="Cost">The work that it is expected to take.</param>
internal sealed record StagePlan(long Level, int[] Prices, double Cost);

/// <summary>All that a <see cref="Stage"/> needs to go on.</summary>
/// <param name="Plan">Its plan.</param>
/// <param name="Work">What it has done so far.</param>
/// <param name="Turns">The turns of the pricing that have begun, or one more than all once the list is whole.</param>
/// <param name="Flat">That of its <see cref="Surcharges"/>. It also bounds the sets that are too small to list.</param>
/// <param name="Sets">The open branches of the last turn.</param>
/// <param name="List">The communities so far.</param>
/// <param name="Choices">The first choices whose covers have not all been searched.</param>
internal sealed record StageState(
    StagePlan Plan, long Work, int Turns, long Flat, SetBranch[] Sets, Community[] List, int[] Choices)
{
    public static StageState Of(StagePlan plan) => new(plan, 0, 0, 0, [], [], []);
}

/// <summary>The proof of one level: it lists the profitable communities, and then searches their covers.</summary>
internal sealed class Stage
{
    private readonly RoundedWeights _weights;
    private readonly List<ExactPricing> _pricings = [];
    private readonly List<CoverSearch> _searches = [];
    private readonly List<SetBranch> _sets;
    private readonly List<CoverBranch> _covers = [];
    private readonly Surcharges _surcharges;
    private List<Community> _list;
    private int _turns;

    public Stage(RoundedWeights weights, StageState state)
    {
        (_weights, Plan, Work, _turns) = (weights, state.Plan, state.Work, state.Turns);
        (_sets, _list) = ([.. state.Sets], [.. state.List]);
        _surcharges = new Surcharges(weights, Plan.Prices);
        if (IsListed)
        {
            OpenCovers(state.Choices);
        }
        else
        {
            _surcharges.Add(_list, state.Flat);
        }
    }

    public StagePlan Plan { get; private set; }

    public long Work { get; private set; }

    public int Listed => _list.Count;

    public bool IsDone => IsListed && _covers.Count == 0;

    private bool IsListed => _turns > _weights.Count;

    /// <summary>The partial cover in which nothing is chosen yet.</summary>
    public static PartialCover Root(RoundedWeights weights, int[] prices, Community[] list) =>
        new(weights.All, prices.Sum(), Cut: 0, list, Parent: null, First: 0);

    /// <summary>A higher level leaves less to search, and what was searched still counts.</summary>
    public void RaiseTo(long level) => Plan = Plan with { Level = Math.Max(Plan.Level, level) };

    /// <summary>Works for a short while, and returns the partitions that it met, as their communities.</summary>
    public List<UInt128[]> Advance(long work, int threads, CancellationToken token)
    {
        while (_pricings.Count < threads)
        {
            _pricings.Add(new ExactPricing(_weights, Plan.Prices));
            _pricings[^1].Prepare(_weights.All, cut: 0);
            _searches.Add(new CoverSearch(_pricings[^1]));
        }

        _searches.ForEach(search => search.Level = Plan.Level);
        Work += IsListed ? Walks.Share(_covers, _searches[..threads], work, token) : Price(work, threads, token);
        List<UInt128[]> found = [.. _searches.SelectMany(search => search.Found)];
        _searches.ForEach(search => search.Found.Clear());
        return found;
    }

    public StageState ToState()
    {
        var choices = _covers.Select(branch => branch.Cover.Parent is null ? branch.From : branch.Cover.First);
        return new StageState(Plan, Work, _turns, _surcharges.Flat, [.. _sets], [.. _list], [.. choices.Distinct()]);
    }

    private long Price(long work, int threads, CancellationToken token)
    {
        if (_sets.Count == 0 && ++_turns > _weights.Count)
        {
            _list = [.. Community.ByFallingRate(_list)];
            var choices = _searches[0].Choices(Root(_weights, Plan.Prices, [.. _list]));
            OpenCovers(Enumerable.Range(0, choices.To));
            return 100L * _list.Count;
        }

        if (_sets.Count == 0)
        {
            _sets.Add(_pricings[0].Open(_turns - 1));
        }

        _pricings.ForEach(pricing => pricing.Turn(_turns - 1, _surcharges));
        var done = Walks.Share(_sets, _pricings[..threads], work, token);
        foreach (var pricing in _pricings)
        {
            _surcharges.Add(pricing.Found, pricing.BestTooSmall);
            _list.AddRange(pricing.Found);
            pricing.Found.Clear();
        }

        return done;
    }

    private void OpenCovers(IEnumerable<int> choices)
    {
        var root = Root(_weights, Plan.Prices, [.. _list]);
        _covers.AddRange(choices.OrderDescending().Select(choice => new CoverBranch(root, choice, choice + 1)));
    }
}
