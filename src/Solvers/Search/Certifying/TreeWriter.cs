using System.Runtime.InteropServices;
using Qmax.Solvers.Bounds.Inequalities;
using Qmax.Solvers.Search.Tree;

namespace Qmax.Solvers.Search.Certifying;

/// <summary>The lines that a node of the tree has in a certificate, packed.</summary>
internal static class TreeWriter
{
    /// <param name="node">The node.</param>
    /// <param name="scale">Turns raw multipliers into the objective's units.</param>
    public static byte[] Rows(ProofNode node, double scale)
    {
        var (rows, grid, names) = node.Multipliers ?? new Multipliers(new InequalityList(), 0, []);
        var words = new WordWriter().Line("rows").Add(rows.Count).Add(grid * scale);
        List<int> numbers = [];
        for (var row = 0; row < rows.Count; row++)
        {
            Row(words, rows, row, grid, names, numbers);
        }

        return Packing.Pack(words.Text);
    }

    /// <summary>Writes one row, with the list of numbers for scratch.</summary>
    public static void Row(WordWriter words, InequalityList rows, int row, double grid, int[] names, List<int> numbers)
    {
        var family = rows.FamilyOf(row);
        numbers.Clear();
        family.Spell(rows.Terms(row), names, numbers);
        words.Line(family.Keyword).Add((long)(rows.Multiplier(row) / grid)).AddAll(CollectionsMarshal.AsSpan(numbers));
    }

    /// <summary>What follows the rows: the fixings, and the split.</summary>
    public static byte[] Steps(ProofNode node)
    {
        var words = new WordWriter();
        foreach (var fixing in node.Fixings)
        {
            words.Line(fixing.Together ? "together" : "apart").Add(fixing.A).Add(fixing.B);
        }

        words = node.Orbit switch
        {
            null => words.Line("leaf"),
            ([var a], [var b]) => words.Line("split").Add(a).Add(b),
            var (left, right) => words.Line("orbit").AddCounted(left).AddCounted(right),
        };
        return Packing.Pack(words.Text);
    }
}
