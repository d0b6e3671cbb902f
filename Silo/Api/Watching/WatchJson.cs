using System.Text.Json.Serialization;
using SatCluster.Remote;

namespace SatCluster.Silo.Api.Watching;

/// <summary>The bodies of the watching routes. Reflection would slow a silo's first view.</summary>
[JsonSourceGenerationOptions(PropertyNamingPolicy = JsonKnownNamingPolicy.SnakeCaseLower)]
[JsonSerializable(typeof(ClusterActivity))]
[JsonSerializable(typeof(Table<BatchStanding>))]
[JsonSerializable(typeof(Table<CactusStep>))]
[JsonSerializable(typeof(Table<JobRow>))]
[JsonSerializable(typeof(JobAccount))]
internal sealed partial class WatchJson : JsonSerializerContext;
