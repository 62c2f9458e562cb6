using Qmax.Models.Formats;

namespace Qmax.Runner.Options;

internal static class OutputPaths
{
    /// <summary>Fails before any work is done if an output cannot be written, or would replace an input or another output.</summary>
    public static void Check(IEnumerable<string?> outputs, params IEnumerable<string?> inputs)
    {
        var earlier = new HashSet<string>();
        foreach (var path in outputs.OfType<string>())
        {
            AtomicFile.CheckWritable(path);
            foreach (var input in inputs.OfType<string>())
            {
                AtomicFile.CheckDistinct(path, input);
            }

            if (!earlier.Add(Path.GetFullPath(path)))
            {
                throw new InputException(path, null, "two options write to it: give each a file of its own");
            }
        }
    }
}
