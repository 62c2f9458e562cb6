using System.Numerics;
using Qmax.Models.Certificates.Exact;
using static Qmax.Models.Certificates.Exact.FalseCertificateException;

namespace Qmax.Models.Certificates.Hubs;

/// <summary>
/// The items from <paramref name="Start"/> to before <paramref name="End"/>, and their hub's numbers.
/// </summary>
/// <param name="Start">The first item.</param>
/// <param name="End">The item after the last.</param>
/// <param name="Total">P, the sum of their shares.</param>
/// <param name="Kappa">The weight of |Σ p δ|².</param>
/// <param name="Lambda">Half the weight of the product of Σ p δ and the hub.</param>
internal sealed record HubGroup(int Start, int End, BigInteger Total, BigInteger Kappa, BigInteger Lambda);

/// <summary>
/// What the step <c>hubs</c> lists before its tree, in its own units. Items are the blocks as they are listed, and then
/// one hub for each group.
/// </summary>
internal sealed class HubList
{
    private const long Most = 1L << 60;
    private const int MostShift = 255;

    private readonly List<BigInteger> _hubDiagonal = [];
    private readonly WordReader _words;
    private readonly int _shift;

    private HubList(WordReader words)
    {
        _words = words;
        _shift = (int)words.Whole(0, MostShift);
    }

    public List<int> Blocks { get; } = [];

    public List<BigInteger> Shares { get; } = [];

    /// <summary>D, for each item.</summary>
    public List<BigInteger> Diagonal { get; } = [];

    public List<HubGroup> Groups { get; } = [];

    /// <summary>The items of each tile, which are those of whole groups.</summary>
    public List<(int Start, int End)> Tiles { get; private set; } = [];

    /// <summary>Y, for each item. Symmetric.</summary>
    public Dictionary<int, BigInteger>[] Links { get; private set; } = [];

    public static HubList Read(ExactProblem part, WordReader words)
    {
        var list = new HubList(words);
        list.Tiles = words.Counted(() => list.ReadTile(part));
        var (blocks, groups) = (list.Blocks, list.Groups.Count);
        ThrowUnless(
            groups > 0 && blocks.Count == part.Count && blocks.Distinct().Count() == part.Count,
            "the groups do not hold each node of the part once");
        ThrowUnless(
            list.Tiles.TrueForAll(tile => tile.End - tile.Start + groups <= Cholesky.MostRows), "a tile is too large");
        list.Diagonal.AddRange(list._hubDiagonal);
        list.ReadLinks();
        return list;
    }

    private BigInteger ReadAmount(long least = -Most) => (BigInteger)_words.Whole(least, Most) << _shift;

    private (int Start, int End) ReadTile(ExactProblem part)
    {
        var start = Blocks.Count;
        Groups.AddRange(_words.Expect("tile").Counted(() => ReadGroup(part)));
        return (start, Blocks.Count);
    }

    private HubGroup ReadGroup(ExactProblem part)
    {
        _words.Expect("group");
        _hubDiagonal.Add(ReadAmount(least: 0));
        var (kappa, pull, start) = (_words.Whole(0, Most), ReadAmount(), Blocks.Count);
        for (var count = _words.Index(); count > 0; count--)
        {
            Blocks.Add(_words.Block(part));
            Shares.Add(_words.Whole(0, Most));
            Diagonal.Add(ReadAmount());
        }

        var total = Whole.Sum(Shares.Skip(start));
        ThrowUnless(total > 0, "a group has no member that its hub could be");
        return new HubGroup(start, Blocks.Count, total, kappa, Whole.Floor(pull, total));
    }

    private void ReadLinks()
    {
        Links = [.. Diagonal.Select(_ => new Dictionary<int, BigInteger>())];
        for (var count = _words.Expect("links").Index(); count > 0; count--)
        {
            var (i, j, weight) = (_words.Index(Links.Length), _words.Index(Links.Length), ReadAmount());
            ThrowUnless(i != j, "a link joins an item to itself");
            Links[i][j] = Links[j][i] = Links[i].GetValueOrDefault(j) + weight;
        }
    }
}
