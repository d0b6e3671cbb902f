using System.Text.Json.Serialization;

namespace SatCluster.Remote;

/// <summary>Where a job stands. An end is final, except that a job which timed out can be resumed.</summary>
[JsonConverter(typeof(JsonStringEnumConverter<JobState>))]
public enum JobState
{
    /// <summary>It is stored, and waits for a worker.</summary>
    [JsonStringEnumMemberName("queued")] Queued = 0,

    /// <summary>It is being solved.</summary>
    [JsonStringEnumMemberName("running")] Running = 1,

    /// <summary>It has a model, which was checked.</summary>
    [JsonStringEnumMemberName("sat")] Sat = 2,

    /// <summary>It has no model that agrees with the assumptions.</summary>
    [JsonStringEnumMemberName("unsat")] Unsat = 3,

    /// <summary>A limit ended it; see <see cref="JobRow.Reason"/>.</summary>
    [JsonStringEnumMemberName("unknown")] Unknown = 4,

    /// <summary>It failed; see <see cref="JobRow.Error"/>.</summary>
    [JsonStringEnumMemberName("error")] Error = 5,

    /// <summary>Somebody cancelled it.</summary>
    [JsonStringEnumMemberName("cancelled")] Cancelled = 6,

    /// <summary>It keeps its work, and waits until it is resumed; see <see cref="JobRow.Reason"/>.</summary>
    [JsonStringEnumMemberName("paused")] Paused = 7,
}
