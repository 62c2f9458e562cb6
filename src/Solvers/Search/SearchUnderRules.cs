using Qmax.Heuristics.Constrained;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Certifying;

namespace Qmax.Solvers.Search;

/// <summary>
/// Searches a problem with its rules and without them, since a bound without the rules holds under them too. The free
/// search has the presolve, the parts and the routing bound. While the rules cost nothing, it gets all the work.
/// </summary>
internal sealed class SearchUnderRules : IProofSearch, IDisposable
{
    /// <summary>Where the rules bind, the share of the work for the search that is behind.</summary>
    private const double MinorShare = 0.15;

    /// <summary>The free search has little left to give once its own gap is this share of the run's.</summary>
    private const double SpentShare = 0.2;

    private readonly SearchContext _context;
    private readonly SearchContext _freeContext;
    private readonly ProofSearch _ruled;
    private readonly ProofSearch _free;
    private readonly Lazy<ConstrainedSearch> _repair;
    private readonly long _memory;
    private int[]? _lastFreeBest;

    /// <summary>The work that the free search is owed, by its share of the turns in which the rules bound.</summary>
    private double _freeDebt;

    public SearchUnderRules(SearchContext context, ProofStore? proofs, Rng rng)
    {
        _context = context;
        var options = context.Options with { TimeLimit = TimeSpan.MaxValue, Gap = 0 };
        _freeContext = new SearchContext(context.Problem.WithoutRules(), options, null, context.Token);

        // The free search takes the very course of a run without the rules.
        _free = new ProofSearch(_freeContext, proofs, rng.Copy());
        _ruled = new ProofSearch(context, proofs, rng.Fork());
        _repair = new(() => new ConstrainedSearch(context.Problem, rng.Fork()));
        _memory = _free.Memory;
    }

    public BoundSearch? Bounds => RuledBound <= FreeBound ? _ruled.Bounds : _free.Bounds;

    public IReadOnlyList<ProofSearch> Searches => [_ruled, _free];

    public ProofSearch Decisive => RulesBind || HasFreeEnded ? _ruled : _free;

    public bool IsComplete => _ruled.IsComplete;

    public bool IsOutOfMemory => RulesBind ? _ruled.IsOutOfMemory && !CanFreeGoOn : _free.IsOutOfMemory;

    private double RuledBound => _ruled.Bounds?.Bound ?? double.PositiveInfinity;

    private double FreeBound => _free.Bounds?.Bound ?? double.PositiveInfinity;

    /// <summary>Whether the best partition without the rules is better than the best one with them.</summary>
    private bool RulesBind =>
        _context.Best is null || !_context.Optimality.Proves(_context.BestValue, _freeContext.BestValue);

    private bool CanFreeGoOn
    {
        get
        {
            var fits = _ruled.Bounds is null || _ruled.Bounds.Bytes + (_free.Bounds?.Bytes ?? 0) < _memory;
            var canHelp = RuledBound > _freeContext.BestValue;
            return fits && canHelp && !HasFreeEnded && !_free.IsBoundStuck;
        }
    }

    private bool HasFreeEnded => _freeContext.ShouldStop || _free.IsComplete;

    public void Start()
    {
        _context.OfferBound(_context.Weights.Scale * TrivialBound.Of(_context.Weights), TrivialBound.Name);
        foreach (var start in _context.Starts)
        {
            _freeContext.Offer(start);
        }

        // First under the rules, so that the value is never below what leiden reaches in the same time.
        _ruled.Start();
        AdvanceFree(_free.Start);
    }

    public void TakeTurn()
    {
        if (Decisive == _free)
        {
            AdvanceFree(_free.TakeTurn);
            return;
        }

        var workBefore = _free.Work + _ruled.Work;
        var share = FreeShare();
        var isFreeTurn = share > 0 && _freeDebt >= 0;
        if (isFreeTurn)
        {
            AdvanceFree(_free.TakeTurn);
        }
        else
        {
            _ruled.Memory = _memory - (_free.Bounds?.Bytes ?? 0);
            _ruled.TakeTurn();
        }

        var spent = _free.Work + _ruled.Work - workBefore;
        _freeDebt += (share * spent) - (isFreeTurn ? spent : 0);
    }

    public void Relay()
    {
        _context.OfferBound(_freeContext.Bound, _freeContext.BoundBy);
        if (_freeContext.Best is not { } best || best == _lastFreeBest)
        {
            return;
        }

        _lastFreeBest = best;
        var isFeasible = _context.Problem.Constraints.Allows(new Partition(best));
        if (isFeasible)
        {
            _context.Offer(best);
        }
        else if (!_context.ShouldStop)
        {
            Repair(best);
        }
    }

    public void Dispose() => _freeContext.Dispose();

    /// <summary>The free bound can fall no lower than the free value, so it leads only while it is far above.</summary>
    private double FreeShare()
    {
        if (!CanFreeGoOn)
        {
            return 0;
        }

        var freeGap = _freeContext.Bound - _freeContext.BestValue;
        var wholeGap = _freeContext.Bound - _context.BestValue;
        var leads = FreeBound <= RuledBound && freeGap > SpentShare * wholeGap;
        return leads || _ruled.IsBoundStuck ? 1 - MinorShare : MinorShare;
    }

    private void Repair(int[] labels)
    {
        try
        {
            if (_repair.Value.Improve([.. labels], _context.Token) is { } repaired)
            {
                _context.Offer(repaired);
            }
        }
        catch (OperationCanceledException) when (_context.ShouldStop)
        {
            // The caller may still have to save the search.
        }
    }

    /// <summary>Runs a step of the free search, and hands its bound and its partition to the run.</summary>
    private void AdvanceFree(Action step)
    {
        try
        {
            step();
        }
        catch (OperationCanceledException) when (_freeContext.ShouldStop)
        {
            // The free problem is proven, or the whole run has stopped.
        }

        Relay();
    }
}
