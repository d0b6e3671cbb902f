using System.Text.Json.Serialization;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>The bodies that only the dashboard asks for. Reflection would slow a silo's first view.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ClusterActivity))]
[JsonSerializable(typeof(Table<BatchStanding>))]
[JsonSerializable(typeof(Table<CactusStep>))]
[JsonSerializable(typeof(Table<JobRow>))]
[JsonSerializable(typeof(JobAccount))]
[JsonSerializable(typeof(RerunPreview))]
[JsonSerializable(typeof(StartedBatch))]
internal sealed partial class WatchJson : JsonSerializerContext;
