namespace Qmax.Solvers.Search.Contest;

/// <summary>What the <see cref="Schedule"/> sees of a part's tree, or of an <see cref="IPartBound"/>.</summary>
internal interface IContender
{
    string Name { get; }

    /// <summary>The raw bound over the work spent on it.</summary>
    LevelHistory Progress { get; }

    /// <summary>The work that it needs to show what it can do.</summary>
    long Opening { get; }

    long Bytes { get; }

    bool CanAdvance { get; }

    /// <inheritdoc cref="IPartBound.IsShortOfMemory"/>
    bool IsShortOfMemory { get; }

    /// <inheritdoc cref="IPartBound.WorkLeft"/>
    double? WorkLeft { get; }

    /// <inheritdoc cref="IPartBound.Size"/>
    string Size { get; }

    void Advance(long work, int threads, CancellationToken token);
}
