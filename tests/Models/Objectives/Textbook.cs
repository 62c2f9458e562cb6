namespace Qmax.Tests.Models.Objectives;

/// <summary>The objectives as docs/objectives.md states them, on dense matrices, and problems to try them on.</summary>
internal static class Textbook
{
    public static TheoryData<string> Names => [.. Objective.Names];

    /// <summary>A random problem that the objective accepts, with negative weights, loops and arcs wherever it takes them.</summary>
    public static Problem AnyProblem(string name, int seed, int minNodes = 3, int maxNodes = 8)
    {
        var graph = RandomGraphs.Any(seed, minNodes, maxNodes, negative: name is not ("newman" or "bernoulli") && seed % 3 > 0);
        if (name == "bernoulli")
        {
            graph = Graph.FromEdges(graph.NodeCount, graph.Edges.Where(edge => edge.Source != edge.Target).Select(edge => edge with { Weight = 1 }).ToArray(), graph.IsDirected);
        }

        double[] resolutions = [1, 0.5, 1, 1.3, 0, 1, 0.25];
        return new Problem(graph, Objective.FromName(name, name == "pairs" ? null : resolutions[seed % resolutions.Length]));
    }

    public static double[][] Adjacency(Graph graph)
    {
        var a = Enumerable.Range(0, graph.NodeCount).Select(_ => new double[graph.NodeCount]).ToArray();
        foreach (var (i, j, weight) in graph.Edges)
        {
            a[i][j] += weight;
            a[j][i] += graph.IsDirected ? 0 : weight;
        }

        return a;
    }

    public static double Value(Problem problem, int[] labels) => problem.Objective.Name == "pairs"
        ? problem.Graph.Edges.Where(edge => edge.Source != edge.Target && labels[edge.Source] == labels[edge.Target]).Sum(edge => edge.Weight)
        : Value(problem, labels, Expected(problem.Objective.Name, Adjacency(problem.Graph)));

    public static double Value(Problem problem, int[] labels, Func<int, int, double> expected)
    {
        var (a, nodes) = (Adjacency(problem.Graph), Enumerable.Range(0, labels.Length));
        var inside = from i in nodes from j in nodes where labels[i] == labels[j] select a[i][j] - (problem.Objective.Resolution * expected(i, j));
        return inside.Sum() / a.Sum(row => row.Sum(Math.Abs));
    }

    public static Func<int, int, double> Expected(string name, double[][] a)
    {
        double n = a.Length, w = a.Sum(row => row.Sum()), p = w / (n * (n - 1));
        double[] k = [.. a.Select(row => row.Sum())], l = [.. a.Select((_, j) => a.Sum(row => row[j]))];
        if (name == "signed")
        {
            Func<int, int, double> Part(int sign) => Expected("newman", [.. a.Select(row => Array.ConvertAll(row, weight => Math.Max(0, sign * weight)))]);
            var (positive, negative) = (Part(1), Part(-1));
            return (i, j) => positive(i, j) - negative(i, j);
        }

        return (i, j) => name switch
        {
            "newman" => w == 0 ? 0 : k[i] * l[j] / w,
            _ when i == j => 0,
            "gaussian-local" => (k[i] + l[j] - ((n - 2) * p)) / n,
            "bernoulli" => p == 1 ? 1 : k[i] * l[j] / ((k[i] * l[j]) + ((n - 1 - k[i]) * (n - 1 - l[j]) * p / (1 - p))),
            "blue" => ((k[i] + l[j]) / (n - 2)) - (w / ((n - 1) * (n - 2))),
            _ => 1,
        };
    }
}
