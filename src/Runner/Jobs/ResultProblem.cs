using System.Text.Json;
using Qmax.Models.Formats;
using Qmax.Models.Formats.Input;
using Qmax.Models.Options;

namespace Qmax.Runner.Jobs;

/// <summary>A partition that comes as the JSON of a result is measured under that result's own problem.</summary>
internal static class ResultProblem
{
    /// <summary>
    /// Adds each option of the result's problem that the command takes, and that the user has not settled. Another
    /// objective than the result's comes without that one's resolution and priors.
    /// </summary>
    public static List<OptionText> Complete(IReadOnlyList<Option> options, List<OptionText> given, JobContext context)
    {
        // A pipe could not be read again for its partition.
        if (given.Find(text => text.Name == "partition")?.Text is not { } path
            || !options.Any(option => option.Name == "objective")
            || new FileInfo(path) is not { Exists: true, Length: > 0 })
        {
            return given;
        }

        var stated = Read(path, context.Interruption);
        if (given.Find(text => text.Name == "objective") is { } objective && !stated.Contains(objective))
        {
            stated.RemoveAll(text => ObjectiveRequest.Options.Find(text.Name) is not null);
        }

        // Limits on weights that a caller held in memory would otherwise be applied to the sizes.
        if (stated.Exists(text => text.Name == "weighted-nodes")
            && !stated.Concat(given).Any(text => text.Name == ConstraintRequest.NodeWeightOption))
        {
            stated.RemoveAll(text => text.Name is "min-weight" or "max-weight" or "balance");
        }

        var declared = options.ToDictionary(option => option.Name);
        var added = stated.FindAll(text => declared.TryGetValue(text.Name, out var option)
            && !given.Exists(own => own.Name == option.Name
                || option.Excludes.Contains(own.Name)
                || declared.GetValueOrDefault(own.Name)?.Excludes.Contains(option.Name) == true));
        var words = added.Where(text => text.Text != declared[text.Name].Default)
            .Select(text => text.Text == "true" ? text.Name : $"{text.Name} {text.Text}");
        if (words.Any())
        {
            context.Note($"{path} is measured under its own problem: {string.Join(", ", words)}");
        }

        return [.. given, .. added];
    }

    /// <summary>Nothing for another kind of file. The reader of partitions tells what is wrong with one.</summary>
    private static List<OptionText> Read(string path, CancellationToken cancellation)
    {
        try
        {
            return InputFile.Read(path, Stated, cancellation: cancellation);
        }
        catch (Exception error) when (error is JsonException or InputException)
        {
            return [];
        }

        static List<OptionText> Stated(InputFile input)
        {
            var isJson = input.Head.TrimStart(" \t\r\n"u8) is [(byte)'{', ..];
            using var json = isJson ? JsonDocument.Parse(input.Stream) : null;
            return json is null ? [] : [.. Under(json.RootElement, "problem", "readOptions")];
        }
    }

    /// <summary>The fields of the objects of these names. Those that are counts will match no option.</summary>
    private static IEnumerable<OptionText> Under(JsonElement parent, params string[] names) => parent.EnumerateObject()
        .Where(part => names.Contains(part.Name) && part.Value.ValueKind == JsonValueKind.Object)
        .SelectMany(part => part.Value.EnumerateObject()
            .Where(field => field.Value.ValueKind is not (JsonValueKind.Object or JsonValueKind.Null))
            .Select(field => new OptionText(
                JsonNamingPolicy.KebabCaseLower.ConvertName(field.Name),
                field.Value.ValueKind == JsonValueKind.String ? field.Value.GetString()! : field.Value.GetRawText()))
            .Concat(Under(part.Value, "readOptions", "constraints")));
}
