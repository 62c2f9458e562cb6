namespace Qmax.Solvers.Bounds.Routing;

/// <summary>The threads and the token of the call that is under way.</summary>
internal sealed class Crew
{
    public int Threads { get; set; } = 1;

    public CancellationToken Token { get; set; }

    /// <summary>Runs the body for 0 to <paramref name="count"/> − 1, side by side where there are threads.</summary>
    public void Run(int count, Action<int> body)
    {
        if (Threads > 1 && count > 1)
        {
            Parallel.For(0, count, new ParallelOptions { MaxDegreeOfParallelism = Threads }, body);
            return;
        }

        for (var index = 0; index < count; index++)
        {
            body(index);
        }
    }
}
