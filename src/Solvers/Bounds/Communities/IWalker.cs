namespace Qmax.Solvers.Bounds.Communities;

/// <summary>One thread's means to search a tree whose open branches can be handed from thread to thread.</summary>
internal interface IWalker<TBranch>
{
    /// <summary>Searches from the last branch on, and leaves what is still open. Returns the work it did.</summary>
    long Walk(List<TBranch> open, long work, CancellationToken token);

    /// <summary>Takes one step into a branch, for a sample.</summary>
    /// <param name="branch">The branch.</param>
    /// <param name="children">Gets its children, each with how far its bound is from closing it.</param>
    /// <param name="budget">A step that would take more work is given up, and costs infinitely much.</param>
    /// <param name="token">Gives the step up.</param>
    /// <returns>What the step costs in a walk, and the work it took now.</returns>
    (double Cost, long Work) Split(
        TBranch branch, List<(TBranch Branch, double Slack)> children, long budget, CancellationToken token);
}
