using Qmax.Models.Constraints.Rules;

namespace Qmax.Solvers.Search.Checkpoints;

/// <summary>All that the search knows of a problem: its weights and its rules.</summary>
internal static class ProblemFormat
{
    /// <summary>
    /// The rules of version 1, which are always written. Each other one follows its keyword, if in force.
    /// </summary>
    private static readonly Rule[] FirstRules = Array.ConvertAll(
        ["min-communities", "max-communities", "min-size", "max-size", "must-link", "cannot-link", "fixed"], Named);

    public static void WriteWeights(this BinaryWriter writer, PairWeights weights)
    {
        writer.WriteMatrix(weights.Links);
        writer.Write(weights.Rank);
        writer.WriteAll<double>(weights.Sparse is null ? weights.Mass : []);
        writer.WriteAll<double>(weights.Sparse is null ? weights.Field : []);
        writer.WriteOptional(weights.Sparse, sparse =>
        {
            writer.WriteMatrix(sparse.Mass);
            writer.WriteMatrix(sparse.Field);
        });
        writer.Write(weights.Constant);
        writer.Write(weights.Scale);
        writer.Write(weights.NullOnlyRepels);
    }

    /// <summary>The step is the search's, and not stored with them.</summary>
    public static PairWeights ReadWeights(this BinaryReader reader, double step)
    {
        var links = reader.ReadMatrix();
        var rank = reader.ReadInt32();
        return new PairWeights
        {
            Links = links,
            Rank = rank,
            Mass = reader.ReadAll<double>(),
            Field = reader.ReadAll<double>(),
            Sparse = reader.ReadOptional(() => new SparseNullModel(reader.ReadMatrix(), reader.ReadMatrix(), rank)),
            Constant = reader.ReadDouble(),
            Scale = reader.ReadDouble(),
            NullOnlyRepels = reader.ReadBoolean(),
            Step = step,
        };
    }

    /// <summary>The same rules give the same bytes, in whatever order they are listed, and in every version.</summary>
    public static void DescribeRules(this BinaryWriter writer, PartitionConstraints rules)
    {
        Array.ForEach(FirstRules, rule => rule.Save(rules, writer));
        foreach (var rule in Rule.All.Except(FirstRules).Where(rule => rule.IsInForce(rules)))
        {
            writer.Write(rule.Keyword);
            rule.Save(rules, writer);
        }
    }

    public static void WriteRules(this BinaryWriter writer, PartitionConstraints rules)
    {
        writer.DescribeRules(rules);
        writer.Write("");
    }

    public static PartitionConstraints ReadRules(this BinaryReader reader)
    {
        var rules = FirstRules.Aggregate(PartitionConstraints.None, (read, rule) => rule.Load(read, reader));
        while (reader.Version() > 1 && reader.ReadString() is { Length: > 0 } keyword)
        {
            rules = Named(keyword).Load(rules, reader);
        }

        return rules;
    }

    private static Rule Named(string keyword) => Rule.All.Single(rule => rule.Keyword == keyword);

    private static void WriteMatrix(this BinaryWriter writer, SparseMatrix matrix)
    {
        writer.WriteAll<int>(matrix.Offsets);
        writer.WriteAll<int>(matrix.Columns.AsSpan(0, matrix.EntryCount));
        writer.WriteAll<double>(matrix.Values.AsSpan(0, matrix.EntryCount));
    }

    private static SparseMatrix ReadMatrix(this BinaryReader reader) =>
        new(reader.ReadAll<int>(), reader.ReadAll<int>(), reader.ReadAll<double>());
}
