namespace Qmax.Models;

internal static class Workers
{
    /// <summary>Runs the lanes side by side. An exception comes out as itself, so that running out of memory is recognised.</summary>
    public static void Run(int lanes, Action<int> run)
    {
        var others = new Task[lanes - 1];
        for (var lane = 1; lane < lanes; lane++)
        {
            others[lane - 1] = Task.Factory.StartNew(state => run((int)state!), lane, CancellationToken.None, TaskCreationOptions.None, TaskScheduler.Default);
        }

        run(0);
        foreach (var other in others)
        {
            other.GetAwaiter().GetResult();
        }
    }
}
