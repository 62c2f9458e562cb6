using System.Numerics;
using System.Runtime.InteropServices;
using Qmax.Models.Certificates.Exact;

namespace Qmax.Models.Certificates.Hubs;

/// <summary>
/// The matrix M of the step <c>hubs</c>, in whole numbers. Let v be the unit vector of a block's community, and the
/// mean of those for a hub. N has D on its diagonal, and elsewhere the listed link less the part's weight. M is the
/// form Σ N_ij v_i · v_j in the hubs' v and the blocks' δ = v − v_hub, plus terms in Σ p δ, which is 0.
/// </summary>
internal sealed class HubMatrix
{
    /// <summary>κ p_a p_b is held as one more term of the null model.</summary>
    private const int KappaTerm = -1;

    private readonly ExactProblem _part;
    private readonly HubList _list;
    private readonly Rational _unit;
    private readonly int[] _itemOf;

    /// <summary>The group of each item.</summary>
    private readonly int[] _groupOf;

    /// <summary>The products of a group's vectors are the dense part of its square.</summary>
    private readonly NullVector[] _vectors;

    /// <param name="part">The problem.</param>
    /// <param name="list">The step.</param>
    /// <param name="unit">The step's unit in the part's whole numbers. M is multiplied by its numerator.</param>
    public HubMatrix(ExactProblem part, HubList list, Rational unit)
    {
        (_part, _list, _unit) = (part, list, unit);
        _itemOf = new int[part.Count];
        _groupOf = new int[list.Links.Length];
        _vectors = new NullVector[part.Count];
        Couplings = new Dictionary<int, BigInteger>[part.Count];
        foreach (var (index, group) in list.Groups.Index())
        {
            _groupOf[part.Count + index] = index;
            for (var a = group.Start; a < group.End; a++)
            {
                (_itemOf[list.Blocks[a]], _groupOf[a]) = (a, index);
            }
        }

        list.Groups.ForEach(Prepare);
    }

    public IReadOnlyList<(int Start, int End)> Tiles => _list.Tiles;

    public int HubCount => _list.Groups.Count;

    /// <summary>M_ah for each block a, by the group h.</summary>
    public Dictionary<int, BigInteger>[] Couplings { get; }

    /// <summary>The first item of the group of block a.</summary>
    public int GroupStart(int a) => _list.Groups[_groupOf[a]].Start;

    /// <summary>
    /// M_ab is this for two blocks of one group, or one block twice, plus their <see cref="Sparse"/>.
    /// </summary>
    public BigInteger Dense(int a, int b) => a == b
        ? _vectors[a].GetValueOrDefault(KappaTerm).Field * _list.Shares[a]
        : _vectors[a].Against(_vectors[b]);

    /// <summary>An item's row of N without the null model, diagonal included.</summary>
    public Dictionary<int, BigInteger> Sparse(int item)
    {
        var row = _list.Links[item].ToDictionary(link => link.Key, link => link.Value * _unit.Top);
        row[item] = _list.Diagonal[item] * _unit.Top;
        foreach (var (block, link) in item < _part.Count ? _part.LinksOf(_list.Blocks[item]) : [])
        {
            Add(row, _itemOf[block], -link * _unit.Bottom);
        }

        return row;
    }

    /// <summary>M_gh, for h up to g.</summary>
    public BigInteger[] HubRow(int g)
    {
        var group = _list.Groups[g];
        var row = new BigInteger[g + 1];
        var ofMembers = Couplings[group.Start..group.End].SelectMany(couplings => couplings);
        foreach (var (h, entry) in ofMembers.Where(coupling => coupling.Key <= g))
        {
            row[h] += entry;
        }

        foreach (var (item, link) in _list.Links[_part.Count + g].Where(link => _groupOf[link.Key] <= g))
        {
            row[_groupOf[item]] += link * _unit.Top;
        }

        // The members' couplings hold λ p, which is no part of N.
        row[g] += (_list.Diagonal[_part.Count + g] - (group.Lambda * group.Total)) * _unit.Top;
        return row;
    }

    private static void Add(Dictionary<int, BigInteger> row, int key, BigInteger amount) =>
        CollectionsMarshal.GetValueRefOrAddDefault(row, key, out _) += amount;

    private void Prepare(HubGroup group)
    {
        var total = new NullVector();
        for (var a = group.Start; a < group.End; a++)
        {
            total.Add(_part.VectorOf(_list.Blocks[a]));
        }

        for (var a = group.Start; a < group.End; a++)
        {
            var (vector, share) = (_part.VectorOf(_list.Blocks[a]), _list.Shares[a]);
            var ownNull = (vector.Against(total) - vector.Against(vector)) * _unit.Bottom;
            Couplings[a] = new() { [_groupOf[a]] = ownNull + (group.Lambda * share * _unit.Top) };
            foreach (var (item, entry) in Sparse(a))
            {
                Add(Couplings[a], _groupOf[item], entry);
            }

            _vectors[a] = new() { [KappaTerm] = (group.Kappa * share * _unit.Top, share) };
            foreach (var (term, (field, mass)) in vector)
            {
                _vectors[a][term] = (field * _unit.Bottom, mass);
            }
        }
    }
}
