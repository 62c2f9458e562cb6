using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Search.Certifying;
using Qmax.Solvers.Search.Checkpoints;

namespace Qmax.Solvers.Search.Neighbourhoods;

/// <summary>What a certificate and a checkpoint hold of a <see cref="SparseBound"/>.</summary>
/// <param name="Bound">What the rows and lemmas prove.</param>
/// <param name="Grid">Multipliers, and the weights of lemmas, are whole multiples of this.</param>
/// <param name="Rows">With their multipliers.</param>
/// <param name="Lemmas">Each has a multiplier of 1.</param>
/// <param name="Solution">The pairs of the relaxation with x above zero.</param>
/// <param name="Tries">Those of the <see cref="Ascent"/>; null before it began.</param>
internal sealed record SparseState(
    double Bound, double Grid, InequalityList Rows, Lemma[] Lemmas, Edge[] Solution, byte[]? Tries)
{
    /// <summary>The text is packed in pieces of about this length.</summary>
    private const int PieceBytes = 1 << 20;

    public static SparseState Read(BinaryReader reader) => new(
        reader.ReadDouble(),
        reader.ReadDouble(),
        reader.ReadRows(),
        reader.ReadEach(() => ReadLemma(reader)),
        reader.ReadAll<Edge>(),
        reader.ReadOptional(reader.ReadAll<byte>));

    public void Write(BinaryWriter writer)
    {
        writer.Write(Bound);
        writer.Write(Grid);
        writer.WriteRows(Rows);
        writer.WriteEach(Lemmas, lemma =>
        {
            writer.WriteAll<int>(lemma.Nodes);
            writer.WriteAll<Edge>([.. Lemma.PairsOf(lemma.Weights)]);
            writer.Write(lemma.Limit);
            writer.WriteAll<byte>(lemma.Tree);
        });
        writer.WriteAll<Edge>(Solution);
        writer.WriteOptional(Tries, tries => writer.WriteAll<byte>(tries));
    }

    /// <summary>A tree of one leaf, packed.</summary>
    /// <param name="names">The graph's node for each of the part's.</param>
    /// <param name="scale">Turns raw multipliers into the objective's units.</param>
    public byte[] Text(int[] names, double scale) => Packing.AsOne(Pieces(names, scale));

    private static Lemma ReadLemma(BinaryReader reader)
    {
        var nodes = reader.ReadAll<int>();
        var weights = SparseMatrix.FromEntries(nodes.Length, reader.ReadAll<Edge>(), mirror: true);
        return new Lemma(nodes, weights, reader.ReadDouble(), reader.ReadAll<byte>());
    }

    private IEnumerable<byte[]> Pieces(int[] names, double scale)
    {
        var words = new WordWriter().Line("rows").Add(Rows.Count + Lemmas.Length).Add(Grid * scale);
        List<int> numbers = [];
        for (var row = 0; row < Rows.Count; row++)
        {
            TreeWriter.Row(words, Rows, row, Grid, names, numbers);
            if (words.Text.Length > PieceBytes)
            {
                yield return words.Take();
            }
        }

        foreach (var lemma in Lemmas)
        {
            words.Line("lemma").Add(1).AddCounted(Labels.Project(lemma.Nodes, names)).Add(lemma.Weights.EntryCount / 2);
            foreach (var (a, b, weight) in Lemma.PairsOf(lemma.Weights))
            {
                words.Add(a).Add(b).Add((long)(weight / Grid));
            }

            yield return words.Line("passes 0 parts 1 part").AddCounted(Labels.Singletons(lemma.Nodes.Length)).Take();
            yield return lemma.Tree;
        }

        yield return words.Line("leaf").Take();
    }
}
