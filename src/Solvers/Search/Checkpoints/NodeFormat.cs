using Qmax.Models.Formats;
using Qmax.Solvers.Bounds;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>How a checkpoint holds open nodes, and what they start from.</summary>
internal static class NodeFormat
{
    private const int FamilyBits = 8;
    private const int CoefficientBits = 4;

    public static void WriteOrigin(this BinaryWriter writer, INodeOrigin origin)
    {
        writer.Write(origin.Bound);
        writer.Write(origin.Depth);
        writer.Write(origin.Bytes);
        if (origin is StoredOrigin stored)
        {
            writer.WriteAll<byte>(stored.Content);
        }
        else
        {
            writer.WriteAsBytes(() => writer.WriteContent((NodeOrigin)origin));
        }
    }

    /// <summary>Its rows go to the scratch file, and are parsed only when the node's turn comes.</summary>
    public static INodeOrigin ReadOrigin(this BinaryReader reader, AppendFile scratch)
    {
        var bound = reader.ReadDouble();
        var depth = reader.ReadInt32();
        var bytes = reader.ReadInt64();
        var content = reader.ReadAll<byte>();
        return new StoredOrigin(bound, depth, bytes, scratch, scratch.Append(content), content.Length);
    }

    /// <summary>All of the node but its origin.</summary>
    public static void WriteOpenNode(this BinaryWriter writer, PausedNode node)
    {
        writer.WriteOptional(node.Proof.Multipliers, multipliers =>
        {
            writer.WriteRows(multipliers.Rows);
            writer.Write(multipliers.Grid);
            writer.WriteAll<int>(multipliers.Representatives);
            writer.Write(node.Proof.Bound);
            writer.Write(node.Proof.Excluded);
        });
        writer.WriteDecisions(node.Decisions);
        writer.WriteDecisions(node.Fixings);
        writer.WriteProgress(node.Rounds);
        writer.WriteAll<double>(node.Estimates);
    }

    public static PausedNode ReadOpenNode(this BinaryReader reader, ProofNode proof, INodeOrigin origin)
    {
        if (reader.ReadBoolean())
        {
            proof.Multipliers = new Multipliers(reader.ReadRows(), reader.ReadDouble(), reader.ReadAll<int>());
            proof.Bound = reader.ReadDouble();
            proof.Excluded = reader.ReadDouble();
        }

        return new PausedNode(
            proof,
            origin,
            Decisions: reader.ReadDecisions(),
            Fixings: reader.ReadDecisions(),
            Rounds: reader.ReadProgress(),
            Estimates: reader.ReadAll<double>());
    }

    private static void WriteContent(this BinaryWriter writer, NodeOrigin origin)
    {
        writer.WriteDecisions(origin.Problem.ToDecisions());
        writer.WriteOptional(origin.Start, start =>
        {
            writer.WriteRows(start.Rows);
            var pairs = start.Solution;
            writer.WriteAll(pairs.Length, pair => pairs[pair].Source);
            writer.WriteAll(pairs.Length, pair => pairs[pair].Target);
            writer.WriteAll(pairs.Length, pair => pairs[pair].Weight);
        });
    }

    private static WarmStart ReadWarmStart(this BinaryReader reader)
    {
        var rows = reader.ReadRows();
        var sources = reader.ReadAll<int>();
        var targets = reader.ReadAll<int>();
        var values = reader.ReadAll<double>();
        var solution = new Edge[values.Length];
        for (var pair = 0; pair < solution.Length; pair++)
        {
            solution[pair] = new Edge(sources[pair], targets[pair], values[pair]);
        }

        return new WarmStart(rows, solution);
    }

    /// <summary>Each is a and b, with b complemented if the two are apart.</summary>
    private static void WriteDecisions(this BinaryWriter writer, Decision[] decisions)
    {
        writer.WriteAll<int>(Array.ConvertAll(decisions, decision => decision.A));
        writer.WriteAll<int>(Array.ConvertAll(decisions, decision => decision.Together ? decision.B : ~decision.B));
    }

    private static Decision[] ReadDecisions(this BinaryReader reader) =>
        [.. reader.ReadAll<int>().Zip(reader.ReadAll<int>(), (a, b) => new Decision(a, b < 0 ? ~b : b, b >= 0))];

    /// <summary>Each row's length and family; the multipliers; and each term's node and coefficient.</summary>
    public static void WriteRows(this BinaryWriter writer, InequalityList rows)
    {
        writer.WriteAll(rows.Count, row => (rows.Terms(row).Length << FamilyBits) | rows.FamilyOf(row).Code);
        writer.WriteAll(rows.Count, rows.Multiplier);
        writer.WriteAll(rows.AllTerms.Length, at => ToBits(rows.AllTerms[at]));

        static int ToBits(RowTerm term) => (term.Node << CoefficientBits) | (term.Coefficient + RowTerm.MaxCoefficient);
    }

    public static InequalityList ReadRows(this BinaryReader reader)
    {
        var shapes = reader.ReadAll<int>();
        var multipliers = reader.ReadAll<double>();
        var terms = Array.ConvertAll(reader.ReadAll<int>(), ToTerm);
        var rows = new InequalityList(shapes.Length, terms.Length);
        for (int row = 0, next = 0; row < shapes.Length; row++)
        {
            var length = shapes[row] >> FamilyBits;
            rows.Add(Family.All[(byte)shapes[row]], terms.AsSpan(next, length), multipliers[row]);
            next += length;
        }

        return rows;

        static RowTerm ToTerm(int bits) =>
            new(bits >>> CoefficientBits, (bits & ((1 << CoefficientBits) - 1)) - RowTerm.MaxCoefficient);
    }

    /// <summary>An origin that waits on disk, so that a search can go on with less memory than it had.</summary>
    private sealed record StoredOrigin(double Bound, int Depth, long Bytes, AppendFile File, long Offset, int Length)
        : INodeOrigin
    {
        public byte[] Content => File.Read(Offset, Length);

        public NodeOrigin Load(Subproblem root)
        {
            using var reader = new BinaryReader(new MemoryStream(Content));
            var decisions = reader.ReadDecisions();
            var problem = decisions.Length == 0 ? root : root.Restrict(decisions, out _)!;
            return new NodeOrigin(problem, reader.ReadOptional(reader.ReadWarmStart), Bound, Depth);
        }
    }
}
