using Qmax.Models.Formats.Input;

namespace Qmax.Models.Formats.Readers;

/// <summary>Turns the probabilities that pairs match into log-odds, ln (p / (1 − p)), which add up.</summary>
internal static class MatchProbabilities
{
    /// <summary>What 1 counts as, and minus what 0 does: a little more than the greatest double below 1.</summary>
    private const double Certainty = 40;

    public static double Checked(InputFile input, double probability) => probability is >= 0 and <= 1
        ? probability
        : throw input.Fail($"--probabilities needs weights from 0 to 1, not {Numbers.Text(probability)}");

    /// <summary>Each pair once, as it was first listed. A repeat is the same evidence, so it adds nothing.</summary>
    /// <param name="input">The input.</param>
    /// <param name="listed">The pairs with their probabilities.</param>
    /// <param name="names">The nodes' names.</param>
    /// <param name="isMatrix">If so, a 0 opposite another number only marks an empty cell.</param>
    /// <exception cref="InputException">A pair has two probabilities.</exception>
    public static EdgeBuffer ToLogOdds(InputFile input, Edge[] listed, IReadOnlyList<string> names, bool isMatrix)
    {
        var keys = Array.ConvertAll(
            listed, pair => ((long)Math.Min(pair.Source, pair.Target) << 32) + Math.Max(pair.Source, pair.Target));
        Array.Sort(keys, listed);
        var least = listed.Where(pair => pair.Weight > 0).Select(pair => LogOdds(pair.Weight)).DefaultIfEmpty().Min();
        var pairs = new EdgeBuffer(input);
        for (int first = 0, next; first < listed.Length; first = next)
        {
            var (source, target, probability) = listed[first];
            for (next = first + 1; next < listed.Length && keys[next] == keys[first]; next++)
            {
                var other = listed[next].Weight;
                if (!Interpretation.Symmetry.AreEqual(probability, other) && !(isMatrix && probability * other == 0))
                {
                    throw input.FailFile($"{InputFile.Quote(names[source])} and {InputFile.Quote(names[target])} have "
                        + $"two probabilities, {Numbers.Text(probability)} and {Numbers.Text(other)}; keep one, or "
                        + "give --bipartite if they are ids of two tables");
                }

                probability = Math.Max(probability, other);
            }

            pairs.Add(source, target, Math.Clamp(LogOdds(probability), Math.Min(-Certainty, least), Certainty));
        }

        if (pairs.Count < listed.Length && !isMatrix)
        {
            input.NoteChange($"{Numbers.Counted(listed.Length - pairs.Count, "repeated pair")} counted once");
        }

        return pairs;
    }

    private static double LogOdds(double probability) => Math.Log(probability / (1 - probability));
}
