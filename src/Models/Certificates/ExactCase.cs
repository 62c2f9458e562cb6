namespace Qmax.Models.Certificates;

/// <summary>The partitions that keep each block together and some pairs of blocks apart, within the user's limits.</summary>
/// <param name="Problem">The blocks.</param>
/// <param name="Apart">Pairs of blocks, the lower one first.</param>
/// <param name="MaxCommunities">The greatest number of communities.</param>
/// <param name="MinSize">The least number of nodes in one.</param>
/// <param name="MaxSize">The greatest number of nodes in one.</param>
internal sealed record ExactCase(ExactProblem Problem, HashSet<(int, int)> Apart, int MaxCommunities, int MinSize, int MaxSize)
{
    public bool IsApart(int a, int b) => Problem.Size(a) + Problem.Size(b) > MaxSize || (Apart.Count > 0 && Apart.Contains((Math.Min(a, b), Math.Max(a, b))));

    /// <summary>The partitions of this case that also join and separate the given blocks, or null if there is evidently none.</summary>
    public ExactCase? Narrow(IEnumerable<(int A, int B)> together, IEnumerable<(int A, int B)> apart)
    {
        var parent = Enumerable.Range(0, Problem.Count).ToArray();
        foreach (var (a, b) in together)
        {
            var (first, second) = (Root(a), Root(b));
            parent[Math.Max(first, second)] = Math.Min(first, second);
        }

        // A root precedes the rest of its set, so it has its number when they ask for it.
        var (joined, count) = (new int[parent.Length], 0);
        for (var block = 0; block < parent.Length; block++)
        {
            joined[block] = Root(block) == block ? count++ : joined[Root(block)];
        }

        HashSet<(int A, int B)> separated = [.. Apart.Concat(apart).Select(pair => (Math.Min(joined[pair.Item1], joined[pair.Item2]), Math.Max(joined[pair.Item1], joined[pair.Item2])))];
        var narrowed = this with { Problem = count == parent.Length ? Problem : Problem.Join(joined, count), Apart = separated };
        return separated.Any(pair => pair.A == pair.B) || narrowed.BreaksLimits() ? null : narrowed;

        int Root(int block)
        {
            while (parent[block] != block)
            {
                block = parent[block] = parent[parent[block]];
            }

            return block;
        }
    }

    /// <summary>A block is too large, or too small with all that it may join, or there are too many blocks and none may join another.</summary>
    private bool BreaksLimits()
    {
        var blocks = Enumerable.Range(0, Problem.Count);
        return blocks.Any(a => Problem.Size(a) > MaxSize || (Problem.Size(a) < MinSize && Problem.Size(a) + Partners(a).Take(MinSize).Sum(Problem.Size) < MinSize))
            || (Problem.Count > MaxCommunities && !blocks.SelectMany(Partners).Any());

        IEnumerable<int> Partners(int a) => blocks.Where(b => b != a && !IsApart(a, b));
    }
}
