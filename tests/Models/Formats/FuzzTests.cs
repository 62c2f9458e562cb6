using System.IO.Compression;
using System.Text;
using Qmax.Models.Formats;
using Qmax.Models.Formats.Input;
using static Qmax.Tests.Models.Formats.Samples;

namespace Qmax.Tests.Models.Formats;

/// <summary>Whatever is done to a file, the outcome is a result or an input error of one line.</summary>
public class FuzzTests
{
    private const int Rounds = 400;

    private static readonly string[] Splinters =
    [
        "\n", "\r", " ", "\t", ",", ";", "\"", "'", "[", "]", "<", ">", "/", "{", "#", "%", "*", ":", "=", "!", "-",
            "0", "1", "9", ".", "é", "\0", "\ufeff", "NaN", "1e308", "2147483648", "&#xD800;",
        "*Matrix\n", "*Vertices ", "*Arcs :", "data:", " nr=2 ", " nm=2 ", " labels embedded ", "<graph>", "</graph>",
            "<node id='2'>", "<default/>", "<edge source='2' target='2'/>", "source", "node",
        "}", "--", "->", "subgraph ", "null", "NA", "TRUE", "2.0", "0x1p", ",,,", "\n1\n", "\u007f",
    ];

    private static readonly ReadOptions[] Options =
    [
        new(), new(), new(), new() { Directed = true }, new() { Directed = false, DropLoops = true },
            new() { Unweighted = true }, new() { Fisher = true }, new() { Header = true },
        new() { Header = false }, new() { Columns = ["2", "1", "3"] }, new() { Weight = "weight" },
            new() { Relations = ["1"] }, new() { Format = "matrix" },
        new() { Bipartite = true }, new() { KeepAttributes = true }, new() { KeepAttributes = true },
    ];

    [Theory]
    [MemberData(nameof(GraphFileTests.Files), MemberType = typeof(GraphFileTests))]
    public void Graphs(string name) => Fuzz(name, Encoding.UTF8.GetBytes(Samples.Formats[name]), CheckGraph);

    [Fact]
    public void LongPackedAndZippedGraphs()
    {
        var list = Encoding.UTF8.GetBytes(
            string.Concat(Enumerable.Range(0, 600).Select(node => $"{node},{node / 2},1.5\r\n")));
        Fuzz("a.csv", list, CheckGraph);
        Fuzz("a.gz", Gzip(list), CheckGraph);
        Fuzz("a.zip", Zip(("a.txt", "1 2\n2 3\n")), CheckGraph);
        Fuzz("a.xlsx", Workbook(("Edges", "source,target\n1,2")), CheckGraph);
    }

    [Theory]
    [InlineData("named.sif")]
    [InlineData("ring.adjlist")]
    [InlineData("nodelist1b.dl")]
    [InlineData("yed-labels.graphml")]
    [InlineData("mtx-size-line-commented.mtx")]
    [InlineData("bipartite-rectangle.csv")]
    [InlineData("matrix.npy")]
    [InlineData("matrix.mat")]
    [InlineData("sparse-struct.mat")]
    [InlineData("packed.mat")]
    [InlineData("matrix.npz")]
    public void ExportedFiles(string name) => Fuzz(name, ExportedFileTests.Bytes(name), CheckGraph);

    /// <summary>
    /// The checksum would stop any damage to the archive itself, so its arrays are damaged before packing.
    /// </summary>
    [Fact]
    public void TheArraysOfASparseMatrix()
    {
        using var archive = new ZipArchive(new MemoryStream(ExportedFileTests.Bytes("matrix.npz")));
        var arrays = archive.Entries.Select(entry =>
        {
            using var bytes = new MemoryStream();
            entry.Open().CopyTo(bytes);
            return (entry.Name, Bytes: bytes.ToArray());
        }).ToList();
        Fuzz("a.npz", CheckGraph, random =>
        {
            var damaged = arrays[random.Next(arrays.Count)].Name;
            return Zip(arrays.Select(array => array.Name == damaged ? (damaged, Mutate(array.Bytes, random)) : array));
        });
    }

    [Theory]
    [InlineData("p.csv", "\"\",\"V1\",\"V2\"\n1,a,0\n2,b,0\n3,c,0\n4,d,1\n5,é,1.0\n")]
    [InlineData("p.csv", "Title\nnode,community\na,0\nb,0\nc,0\nd,1\né,1\n")]
    [InlineData("p.txt", "a b c\nd é\n")]
    [InlineData("p.clu", "*Vertices 5\n1\n1\n1\n2\n2\n")]
    [InlineData("p.json", """{ "membership": { "é": 1, "a": 0, "b": 0, "c": 0, "d": 1 } }""")]
    [InlineData("p.gml", "graph [ node [ id 0 label \"a\" community 1 ] ]")]
    [InlineData("rules.csv", "kind,a,b\nmust-link,a,b\ncannot-link,c,é\n")]
    public void PartitionsCoversAndConstraints(string name, string text)
    {
        var (bytes, graph) = (Encoding.UTF8.GetBytes(text), MembershipTests.Letters);
        Fuzz(name, bytes, (input, _) => Assert.Equal(
            graph.NodeCount, PartitionFile.Read(input, graph, new()).NodeCount));
        Fuzz(name, bytes, (input, _) => Assert.NotEmpty(CoverFile.Read(input, graph, new())));
        Fuzz(name, bytes, (input, _) => ConstraintFile.Read(input, graph).Validate(graph));
        Fuzz(name, bytes, (input, _) => Assert.All(NodeWeightFile.Read(input, graph), weight => Assert.True(weight >= 0)));
    }

    private static void CheckGraph(InputFile input, Random random)
    {
        var graph = GraphFile.Read(input, Options[random.Next(Options.Length)]).Graph;

        // This checks the indices, the weights, and that names are distinct.
        Assert.Equal(graph.EdgeCount,
            Graph.FromEdges(graph.NodeCount, [.. graph.Edges], graph.IsDirected, graph.Names).EdgeCount);
    }

    private static void Fuzz(string name, byte[] sample, Action<InputFile, Random> read) =>
        Fuzz(name, read, random => Mutate(sample, random));

    private static void Fuzz(string name, Action<InputFile, Random> read, Func<Random, byte[]> damage)
    {
        for (var seed = 0; seed < Rounds; seed++)
        {
            var random = new Random(seed);
            var bytes = damage(random);
            var error = Record.Exception(() => Open(name, bytes, input =>
            {
                read(input, random);
                return 0;
            }));
            if (error is not null && (error is not InputException { File: not null } || error.Message.Contains('\n')))
            {
                Assert.Fail($"seed {seed}: {Encoding.UTF8.GetString(bytes)}\n{error}");
            }
        }
    }

    private static byte[] Mutate(byte[] bytes, Random random)
    {
        // Binary formats survive only changes that keep their length.
        if (bytes.Contains((byte)0) && random.Next(4) > 0)
        {
            bytes = [.. bytes];
            bytes[random.Next(bytes.Length)] = (byte)(random.Next(2) == 0 ? random.Next(256) : random.Next(16));
            return bytes;
        }

        for (var changes = random.Next(1, 5); changes > 0; changes--)
        {
            var from = random.Next(bytes.Length + 1);
            var to = Math.Min(bytes.Length, from + (random.Next(2) * random.Next(12)));
            byte[] patch = random.Next(6) switch
            {
                0 => [],
                1 => [(byte)random.Next(256)],
                2 => [.. bytes.Skip(random.Next(bytes.Length + 1)).Take(random.Next(40))],
                _ => Encoding.UTF8.GetBytes(Splinters[random.Next(Splinters.Length)]),
            };
            bytes = [.. bytes[..from], .. patch, .. random.Next(12) == 0 ? [] : bytes[to..]];
        }

        return bytes;
    }
}
