using Qmax.Solvers.Bounds;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Contest;

/// <summary>What the bounds of one part know of it.</summary>
/// <param name="Tree">Its root, its tolerance and its memory. A proof is wanted if it has a keeper for one.</param>
/// <param name="Incumbent">Its best partition.</param>
/// <param name="Component">Its nodes, and their attraction.</param>
/// <param name="Problem">The whole problem. Under rules, the part has all of its nodes.</param>
/// <param name="Links">The user's must-links and cannot-links, which the root does not hold yet.</param>
internal sealed record PartTask(
    TreeTask Tree, Incumbent Incumbent, Component Component, Problem Problem, Decision[] Links);

/// <summary>A kind of <see cref="IPartBound"/>.</summary>
/// <param name="Name">What results and checkpoints call it.</param>
/// <param name="Opening">
/// The work that it needs to show what it can do; null where it does not apply. It starts once the leading bound has
/// had as much. This is asked of every part, so it must be quick.
/// </param>
/// <param name="Start">Makes one, from what <see cref="IPartBound.Save"/> wrote if there is a reader.</param>
internal sealed record BoundKind(
    string Name, Func<PartTask, long?> Opening, Func<PartTask, BinaryReader?, Rng, IPartBound> Start)
{
    public bool Certifies { get; init; } = true;

    /// <summary>Whether its parts get no tree and no other bound, unless they have them already.</summary>
    public bool StandsAlone { get; init; }
}
