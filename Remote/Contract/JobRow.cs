using System.Text.Json;
using System.Text.Json.Serialization;

namespace SatCluster.Remote;

/// <summary>A job as it stands, with its result once it has ended.</summary>
public sealed record JobRow
{
    /// <summary>The name under which the formula was submitted.</summary>
    public required string File { get; init; }

    /// <summary>Where it stands.</summary>
    public required JobState Status { get; init; }

    /// <summary>Its wall time so far, without time in the queue.</summary>
    public double Seconds { get; init; }

    /// <summary>What decided it, such as <c>horn</c>, <c>cdcl</c> or <c>cubes</c>.</summary>
    public string? Method { get; init; }

    /// <summary>The number of cubes closed so far.</summary>
    public long Cubes { get; init; }

    /// <summary>While undecided, the estimated share of the search space that is closed, from 0 to 1.</summary>
    public double? ClosedShare { get; init; }

    /// <summary>When a limit ended it, a rough estimate of the time that it would still have needed.</summary>
    public double? SecondsLeft { get; init; }

    /// <summary>The effort so far, in a unit that does not depend on the machine.</summary>
    public long Ticks { get; init; }

    /// <summary>Of a deterministic job that has ended, its length in ticks if each worker had a core.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public long? Makespan { get; init; }

    /// <summary>The cause, if it failed.</summary>
    public string? Error { get; init; }

    /// <summary>What stopped it, if it is unknown, cancelled or paused.</summary>
    public string? Reason { get; init; }

    /// <summary>Names the job in every call.</summary>
    public required string Id { get; init; }

    /// <summary>The solving options, as an object.</summary>
    public JsonElement Options { get; init; }

    /// <summary>The seed of its random choices.</summary>
    public int Seed { get; init; }

    /// <summary>The version of the silo that ended it, or else of the one that answers.</summary>
    public required string Version { get; init; }

    /// <summary>The path of its proof on the server, if one is kept.</summary>
    public string? Proof { get; init; }

    /// <summary>That proof's format: <c>lrat</c>, <c>drat</c>, <c>binary-lrat</c> or <c>binary-drat</c>.</summary>
    public string? ProofFormat { get; init; }

    /// <summary>The id of its batch, if it has one.</summary>
    public string? Batch { get; init; }

    /// <summary>Its present priority.</summary>
    public int Priority { get; init; }

    /// <summary>The threads that it has now, on all silos.</summary>
    public int Workers { get; init; }

    /// <summary>When it was stored.</summary>
    public DateTimeOffset Submitted { get; init; }

    /// <summary>When it ended.</summary>
    public DateTimeOffset? Ended { get; init; }

    /// <summary>What its workers did, such as <c>conflicts</c>, once it has run.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyDictionary<string, long>? Statistics { get; init; }

    /// <summary>For a published procedure, an object that counts the uses of each of its rules.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public JsonElement? Rules { get; init; }

    /// <summary>When unsatisfiable under assumptions, those that the refutation needs.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? FailedAssumptions { get; init; }

    /// <summary>When satisfiable and asked for, a DIMACS literal for each variable, in order.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<int>? Model { get; init; }

    /// <summary>Of a count or a listing that has its answer, the number of models in decimal digits.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Count { get; init; }

    /// <summary>Whether its answer and figures are those of an earlier job.</summary>
    public bool Reused { get; init; }

    /// <summary>What went wrong on its way without spoiling its answer, such as a damaged checkpoint.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? Warning { get; init; }

    /// <summary>The user who submitted it; <c>admin</c> for the cluster's own token.</summary>
    public string? Owner { get; init; }

    /// <summary>What is stored of its work and its result, without its formula.</summary>
    public long StoredBytes { get; init; }

    /// <summary>The id of the job that it runs again, if any.</summary>
    public string? RerunOf { get; init; }

    /// <summary>The path of its cube log on the server, if it keeps one.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? CubeLog { get; init; }

    /// <summary>Whether it has its result. A paused job has not ended.</summary>
    [JsonIgnore]
    public bool HasEnded => Status is >= JobState.Sat and <= JobState.Cancelled;
}
