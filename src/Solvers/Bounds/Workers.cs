using System.Runtime.ExceptionServices;

namespace Qmax.Solvers.Bounds;

internal static class Workers
{
    /// <summary>Runs the body once for each index, side by side. A failure arrives as itself, not wrapped.</summary>
    public static void Run(int count, Action<int> body)
    {
        if (count == 1)
        {
            body(0);
            return;
        }

        try
        {
            Parallel.For(0, count, body);
        }
        catch (AggregateException failures)
        {
            ExceptionDispatchInfo.Throw(failures.InnerExceptions[0]);
        }
    }
}
