using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Value;

namespace Qmax.Solvers.Search;

/// <summary>Shares the work on one problem between the search for values and the search for bounds.</summary>
/// <param name="context">The run.</param>
/// <param name="proofs">Keeps the proof; null if none is wanted.</param>
/// <param name="rng">Seeds both searches.</param>
internal sealed class ProofSearch(SearchContext context, ProofStore? proofs, Rng rng) : IProofSearch
{
    private const long LeastTurn = 2_000_000;
    private const long LongestTurn = 400_000_000;

    /// <summary>A turn is this share of the work so far.</summary>
    private const double TurnShare = 1.0 / 32;

    /// <summary>After this much work, a search has shown what it can do.</summary>
    private const long LongWork = 8 * LongestTurn;

    /// <summary>Shares of the work that the value gets.</summary>
    private const double LeastShare = 0.05;
    private const double UsualShare = 0.25;
    private const double MostShare = 0.4;

    /// <summary>A relative gap from which a proof is in sight.</summary>
    private const double NearGap = 0.002;

    /// <summary>The negated raw value over the work spent.</summary>
    private LevelHistory _valueProgress = new();
    private ValueSearch? _values;

    /// <summary>The work that the value is owed, by its share of all turns so far.</summary>
    private double _valueDebt;

    public SearchContext Context => context;

    public BoundSearch? Bounds { get; private set; }

    public IReadOnlyList<ProofSearch> Searches => [this];

    public ProofSearch Decisive => this;

    /// <summary>The bytes that the bounds may take. It is read when they start.</summary>
    public long Memory { get; set; } = (long)context.Options.MemoryLimitMegabytes << 20;

    public long Work => _valueProgress.Effort + (Bounds?.Progress.Effort ?? 0);

    public bool IsComplete => Bounds is { IsComplete: true };

    /// <summary>Whether the bound has stopped for lack of memory.</summary>
    public bool IsBoundStuck => Bounds is { CanAdvance: false, IsComplete: false };

    public bool IsOutOfMemory =>
        IsBoundStuck
        && _valueProgress.Effort > LongWork
        && (context.Best is null || _valueProgress.GainSince(_valueProgress.Effort / 8) == 0);

    /// <summary>A certificate cannot route, so the exact sum of all attraction may be its best bound.</summary>
    public long MostListedPairs => context.Options.Certify ? long.MaxValue : Relaxation.MostVariables;

    public SearchState ToState() => new(context.Best, _valueProgress, _valueDebt, Bounds?.ToState());

    /// <summary>Goes on from an earlier search of the same problem. Call it before <see cref="Start"/>.</summary>
    public void Resume(SearchState state)
    {
        if (state.Best is not null)
        {
            context.Offer(state.Best);
        }

        _valueProgress = state.Values;
        _valueDebt = state.ValueDebt;
        if (state.Bounds is not null)
        {
            Bounds = new BoundSearch(context, state.Bounds, new(), Memory, rng.Fork(), proofs);
        }
    }

    public void Start()
    {
        context.OfferBound(context.Weights.Scale * TrivialBound.Of(context.Weights), TrivialBound.Name);
        _values = new ValueSearch(context, _valueProgress, rng.Fork());
        _values.Advance(LeastTurn);
    }

    public void Relay()
    {
        // This search has the run's own context.
    }

    public void TakeTurn()
    {
        var values = _values!;
        if (Bounds is null)
        {
            var start = Presolve.Run(context, values.Reduction, MostListedPairs);
            Bounds = new BoundSearch(context, start, new(), Memory, rng.Fork(), proofs, token: context.Token);
            return;
        }

        var workBefore = Work;
        var turn = Math.Clamp((long)(TurnShare * workBefore), LeastTurn, LongestTurn);
        var share = ValueShare(_valueProgress, Bounds.Progress);
        if (_valueDebt > turn / 4 || IsBoundStuck)
        {
            values.Advance(turn);
            _valueDebt -= Work - workBefore;
        }
        else
        {
            Bounds.Advance(turn);
        }

        _valueDebt += share * (Work - workBefore);
    }

    /// <summary>The value gets little once a proof is in sight, or it has long stood still.</summary>
    private static double ValueShare(LevelHistory value, LevelHistory bound)
    {
        // The value's level is its negative.
        var gap = bound.Level + value.Level;
        var boundCreeps = bound.GainSince(bound.Effort / 2) < 0.05 * gap;
        var gapStaysWide = bound.Effort > LongWork && gap > 0.03 * Math.Abs(value.Level);
        var proofIsFar = boundCreeps || gapStaysWide;
        if (!proofIsFar && gap < NearGap * Math.Abs(value.Level))
        {
            // Rounding the fractional solution now finds what is left.
            return LeastShare;
        }

        var valueRises = value.GainSince(value.Effort / 4) > 0;
        if (!valueRises)
        {
            var hasLongStood = value.Effort > LongestTurn && value.GainSince(value.Effort / 16) == 0;
            return proofIsFar && !hasLongStood ? UsualShare : LeastShare;
        }

        return value.Rate > bound.Rate || proofIsFar ? MostShare : UsualShare;
    }
}
