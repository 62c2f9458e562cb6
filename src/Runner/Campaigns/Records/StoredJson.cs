using System.Text.Json.Serialization;
using Qmax.Runner.Campaigns.Execution;
using Qmax.Runner.Campaigns.Slurm;

namespace Qmax.Runner.Campaigns.Records;

/// <summary>Generated serialisers, which spare each child process the start-up cost of reflection.</summary>
[JsonSourceGenerationOptions(
    PropertyNamingPolicy = JsonKnownNamingPolicy.CamelCase, DefaultIgnoreCondition = JsonIgnoreCondition.WhenWritingNull, RespectNullableAnnotations = true)]
[JsonSerializable(typeof(RunRecord))]
[JsonSerializable(typeof(RunSpec))]
[JsonSerializable(typeof(SlurmBatch))]
internal sealed partial class StoredJson : JsonSerializerContext;
