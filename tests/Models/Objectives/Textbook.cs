namespace Qmax.Tests.Models.Objectives;

/// <summary>The objectives as docs/objectives.md states them, on dense matrices, and problems to try them on.</summary>
internal static class Textbook
{
    public static TheoryData<string> Names => [.. Objective.Names];

    /// <summary>A random problem that the objective accepts, with negative weights, loops and arcs wherever it takes them.</summary>
    public static Problem AnyProblem(string name, int seed, int minNodes = 3, int maxNodes = 8)
    {
        var graph = RandomGraphs.Any(seed, minNodes, maxNodes, RandomProblems.TakesNegative(name) && seed % 3 > 0);
        double[] resolutions = [1, 0.5, 1, 1.3, 0, 1, 0.25];
        var resolution = RandomProblems.HasResolution(name) ? resolutions[seed % resolutions.Length] : 1;
        var missing = name == "pairs" ? -0.75 * (seed % 2) : 0;
        return new Problem(RandomProblems.Suit(graph, name), Objective.FromName(name, resolution, missing));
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

    public static double Value(Problem problem, int[] labels)
    {
        var a = Adjacency(problem.Graph);
        var nodes = Enumerable.Range(0, labels.Length);
        var pairs = (from i in nodes from j in nodes select (I: i, J: j, Together: labels[i] == labels[j])).ToList();
        return problem.Objective.Name switch
        {
            _ when problem.Graph.Layers is { } layers => Multilayer(layers),
            "pairs" => problem.Graph.Edges
                .Where(edge => edge.Source != edge.Target && labels[edge.Source] == labels[edge.Target])
                .Sum(edge => edge.Weight) + (problem.Objective.Missing * pairs.Count(IsMissingWithin)),
            "cut" => -problem.Graph.Edges.Where(edge => labels[edge.Source] != labels[edge.Target]).Sum(edge => edge.Weight),
            "frustration" => -problem.Graph.Edges
                .Where(edge => edge.Weight < 0 == (labels[edge.Source] == labels[edge.Target]))
                .Sum(edge => Math.Abs(edge.Weight)),
            "cluster-editing" => -pairs.Count(pair => pair.I < pair.J && pair.Together != (a[pair.I][pair.J] == 1)),
            "signed-asym" => SignedAsym(),
            "barber" => Barber(),
            _ => Value(problem, labels, Expected(problem.Objective.Name, a)),
        };

        bool IsMissingWithin((int I, int J, bool Together) pair) => pair.I < pair.J && pair.Together
            && !problem.Graph.Edges.Any(edge => Math.Min(edge.Source, edge.Target) == pair.I && Math.Max(edge.Source, edge.Target) == pair.J);

        double[][] Matrix(Func<int, int, double> cell) =>
            [.. nodes.Select(i => nodes.Select(j => cell(i, j)).ToArray())];

        double Excess(double[][] part)
        {
            var expected = Expected("newman", part);
            return pairs.Where(pair => pair.Together)
                .Sum(pair => part[pair.I][pair.J] - (problem.Objective.Resolution * expected(pair.I, pair.J)));
        }

        double Barber()
        {
            var graph = problem.Graph;
            var b = Matrix((i, j) => graph.ModeOf(i) == 0 ? a[i][j] + (graph.IsDirected ? a[j][i] : 0) : 0);
            return Excess(b) / Total(b);
        }

        double SignedAsym()
        {
            var plus = Matrix((i, j) => Math.Max(a[i][j], 0));
            var minus = Matrix((i, j) => Math.Max(-a[i][j], 0));
            return (Total(plus) > 0 ? Excess(plus) / Total(plus) : 0) - (Excess(minus) / (Total(plus) + Total(minus)));
        }

        double Multilayer(Layers layers)
        {
            var coupling = Matrix((i, j) =>
            {
                var distance = Math.Abs(layers.LayerOf(i) - layers.LayerOf(j));
                var isCoupled = layers.ActorOf(i) == layers.ActorOf(j) && (layers.IsOrdinal ? distance == 1 : i != j);
                return isCoupled ? layers.Coupling : 0;
            });
            var within = layers.Names.Select((_, s) =>
            {
                var plus = Matrix((i, j) => layers.LayerOf(i) == s ? Math.Max(a[i][j], 0) : 0);
                var minus = Matrix((i, j) => layers.LayerOf(i) == s ? Math.Max(-a[i][j], 0) : 0);
                var both = Total(plus) + Total(minus);
                var damping = problem.Objective.Name == "signed-asym" && Total(plus) > 0 ? Total(plus) / both : 1;
                return (Excess: Excess(plus) - (damping * Excess(minus)), Total: damping * both);
            }).ToList();
            var between = pairs.Where(pair => pair.Together).Sum(pair => coupling[pair.I][pair.J]);
            return (within.Sum(layer => layer.Excess) + between) / (within.Sum(layer => layer.Total) + Total(coupling));
        }

        static double Total(double[][] matrix) => matrix.Sum(row => row.Sum());
    }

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
