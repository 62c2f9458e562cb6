using Qmax.Solvers.Search.Checkpoints;

namespace Qmax.Solvers.Search.Contest;

/// <summary>All that a <see cref="Contender"/> needs to go on.</summary>
/// <param name="Name">That of its kind.</param>
/// <param name="Progress">Its bound over its work.</param>
/// <param name="Saved">What its bound has saved; null before it started.</param>
internal sealed record ContenderState(string Name, LevelHistory Progress, byte[]? Saved);

/// <summary>A bound beside a part's tree, with its record. The bound is made when it is first needed.</summary>
internal sealed class Contender(BoundKind kind, PartTask task, long opening, ContenderState? earlier, Rng rng)
    : IContender
{
    private IPartBound? _bound;

    public string Name => kind.Name;

    public LevelHistory Progress { get; } = earlier?.Progress ?? new();

    public long Opening => opening;

    public long Bytes => _bound?.Bytes ?? 0;

    public bool CanAdvance => _bound?.CanAdvance ?? true;

    public bool IsShortOfMemory => _bound is { IsShortOfMemory: true };

    public double? WorkLeft => _bound?.WorkLeft;

    /// <inheritdoc cref="IPartBound.NextFall"/>
    public (double Bound, double Work)? NextFall => CanAdvance ? _bound?.NextFall : null;

    public string Size => _bound?.Size ?? "";

    private IPartBound Bound =>
        _bound ??= kind.Start(task, earlier?.Saved is { } saved ? new(new MemoryStream(saved)) : null, rng);

    public void Advance(long work, int threads, CancellationToken token)
    {
        var before = _bound?.Work ?? 0;

        // A bound from a checkpoint may turn out to have nothing left to do.
        if (earlier is null || Bound.CanAdvance)
        {
            Bound.Advance(work, threads, token);
        }

        Progress.Record(Progress.Effort + Math.Max(1, Bound.Work - before), Bound.Bound);
    }

    /// <inheritdoc cref="IPartBound.Proof"/>
    public byte[] Proof() => Bound.Proof();

    public ContenderState ToState() =>
        new(Name, Progress, _bound is null ? earlier?.Saved : SealedFile.BytesOf(_bound.Save));
}
