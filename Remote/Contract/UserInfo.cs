using System.Text.Json.Serialization;

namespace SatCluster.Remote;

/// <summary>What a user may do. Every role sees all rows and figures.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<UserRole>))]
public enum UserRole
{
    /// <summary>Changes nothing, and fetches no model, proof or cubes.</summary>
    [JsonStringEnumMemberName("viewer")] Viewer = 0,

    /// <summary>Submits jobs, changes its own, and fetches their models, proofs and cubes.</summary>
    [JsonStringEnumMemberName("user")] User = 1,

    /// <summary>Does so with everybody's jobs, and manages the users.</summary>
    [JsonStringEnumMemberName("admin")] Admin = 2,
}

/// <summary>Somebody with a token of their own.</summary>
public sealed record UserInfo
{
    /// <summary>The owner of their jobs.</summary>
    public required string Name { get; init; }

    /// <summary>What they may do.</summary>
    public required UserRole Role { get; init; }

    /// <summary>When they were added.</summary>
    public DateTimeOffset Created { get; init; }

    /// <summary>Only as they are added: the cluster keeps nothing but its hash.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Token { get; init; }
}
