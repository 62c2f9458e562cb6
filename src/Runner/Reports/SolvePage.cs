namespace Qmax.Runner.Reports;

/// <summary>The page of <c>solve --report</c>.</summary>
internal static class SolvePage
{
    public static void Write(string path, string title, Problem problem, SolveResult result) =>
        Models.Formats.AtomicFile.WriteText(path, writer => writer.Write($"{title.Length} {problem.Graph.NodeCount} {result.Value}"));
}
