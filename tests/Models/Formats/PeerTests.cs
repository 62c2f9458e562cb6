using System.ComponentModel;
using System.Diagnostics;
using Qmax.Models.Formats;

namespace Qmax.Tests.Models.Formats;

/// <summary>igraph and NetworkX open what we write, and we open what they write.</summary>
public class PeerTests
{
    private static readonly string Script = Path.Combine(Repository.Root, "tests", "Models", "Formats", "peers.py");

    private static readonly string Python = new[] { "python3", "/usr/bin/python3" }
        .FirstOrDefault(python => Run(python, "-c", "from importlib.util import find_spec as f; assert f('igraph') and f('networkx') and f('scipy')").ExitCode == 0);

    [PeerFact]
    public void FilesPassBothWays()
    {
        using var scratch = new Scratch();
        var graphs = new[] { false, true }.ToDictionary(directed => directed ? "directed" : "undirected", directed =>
            Graph.FromEdges(4, [new(0, 1, 2), new(2, 1, 1e-7), new(2, 3, 3e10), new(3, 3, 0.5)], directed, ["a&b", "O'Neil", "<c>", "d"]));
        foreach (var (kind, graph) in graphs)
        {
            foreach (var extension in new[] { "txt", "gml", "net", "mtx", "graphml", "gexf" })
            {
                GraphFile.Write(scratch.PathOf($"{kind}.{extension}"), graph, new Partition([0, 0, 1, 1]));
            }
        }

        var (code, errors) = Run(Python, Script, scratch.Folder);
        Assert.True(code == 0, errors);

        var theirs = Directory.GetFiles(scratch.Folder, "peer-*");
        Assert.Equal(18, theirs.Length);
        Assert.All(theirs, path =>
        {
            var graph = graphs[Path.GetFileNameWithoutExtension(path).Split('-')[^1]];
            var options = new ReadOptions { Directed = path.EndsWith(".txt", StringComparison.Ordinal) ? graph.IsDirected : null };
            Assert.Equal(Samples.Show(graph), Samples.Show(GraphFile.Read(path, options).Graph));
        });
    }

    private static (int ExitCode, string Errors) Run(string program, params string[] arguments)
    {
        try
        {
            using var process = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardError = true });
            var errors = process.StandardError.ReadToEnd();
            process.WaitForExit();
            return (process.ExitCode, errors);
        }
        catch (Win32Exception error)
        {
            return (-1, error.Message);
        }
    }

    private sealed class PeerFactAttribute : FactAttribute
    {
        public PeerFactAttribute() => Skip = Python is null ? "needs Python with igraph, NetworkX and SciPy" : null;
    }
}
