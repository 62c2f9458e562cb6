using Qmax.Heuristics.Memetic;
using Qmax.Solvers.DiMod;

namespace Qmax.Solvers.Search.Value;

/// <summary>The side of <c>auto</c> that raises the value.</summary>
internal sealed class ValueSearch
{
    private readonly SearchContext _context;
    private readonly Islands _islands;
    private readonly LevelHistory _progress;
    private readonly long _earlierWork;

    /// <summary>Already offers what <c>leiden</c> would.</summary>
    /// <param name="context">The run.</param>
    /// <param name="progress">Goes on with the negated raw value over the work spent.</param>
    /// <param name="rng">Seeds the islands.</param>
    /// <exception cref="OperationCanceledException">The run was stopped.</exception>
    public ValueSearch(SearchContext context, LevelHistory progress, Rng rng)
    {
        _context = context;
        _progress = progress;
        _earlierWork = progress.Effort;
        var rules = context.Problem.Constraints;
        var usesMips = !rules.IsEmpty && NeighbourhoodSearch.Honours(rules);
        _islands = new Islands(context, rng, extend: usesMips ? WithMips : null);

        IIsland WithMips(IIsland island) => new MipIsland(island, context.Problem, context.Options.Backend, rng.Fork());
    }

    /// <inheritdoc cref="Islands.Reduction"/>
    public Reduction Reduction => _islands.Reduction;

    public void Advance(long work)
    {
        _islands.Advance(work);
        _progress.Record(_earlierWork + _islands.Work, -_context.BestValue / _context.Weights.Scale);
    }
}
