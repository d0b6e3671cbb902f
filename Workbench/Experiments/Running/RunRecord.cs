using System.Text.Json;
using System.Text.Json.Serialization;
using SatCluster.Silo.Rows;

namespace SatCluster.Workbench.Experiments.Running;

/// <summary>What came of one run. It is a line of the journal, so its properties' names are a stored format.</summary>
internal sealed record RunRecord
{
    /// <summary>The <see cref="PlannedRun.Key"/>.</summary>
    public required string Key { get; init; }

    /// <summary>The run in words, for whoever reads the journal.</summary>
    public required string Run { get; init; }

    public required RowStatus Status { get; init; }

    /// <summary>Where it ran, and with how many others at a time.</summary>
    public required string Machine { get; init; }

    /// <summary>Of satcluster; null for a baseline.</summary>
    public string? Version { get; init; }

    /// <summary>Whether it was timed with more workers than there were cores for them.</summary>
    public bool IsCrowded { get; init; }

    public double Seconds { get; init; }

    public long? Makespan { get; init; }

    public long? Ticks { get; init; }

    public long? Cubes { get; init; }

    public long? Conflicts { get; init; }

    public double? CpuSeconds { get; init; }

    /// <summary>The most that was resident of the process that made the run, if that made no other meanwhile.</summary>
    public long? PeakMemoryBytes { get; init; }

    /// <summary>The most that its engines held, as <c>--memory</c> counts it.</summary>
    public long? EngineMemoryBytes { get; init; }

    public string? Method { get; init; }

    /// <summary>The external solver on whose word an unsatisfiable answer rests.</summary>
    public string? RestsOn { get; init; }

    public string? Error { get; init; }

    public string? Reason { get; init; }

    public JsonElement? Options { get; init; }

    /// <summary>The bins of a <see cref="Measuring.CostHistogram"/>, in ticks.</summary>
    public SortedDictionary<int, long>? CubeCosts { get; init; }

    /// <summary>Whether a later experiment takes it as it is. Running out of time is a result too.</summary>
    [JsonIgnore]
    public bool IsFinal => Status is RowStatus.Sat or RowStatus.Unsat or RowStatus.Unknown;

    public static RunRecord Of(PlannedRun run, RowStatus status, string machine) =>
        new() { Key = run.Key, Run = run.ToString(), Status = status, Machine = machine };

    public static RunRecord Of(PlannedRun run, ResultRow row, string machine) => Of(run, row.Status, machine) with
    {
        Version = row.Version,
        Seconds = Math.Round(row.Seconds, 6),
        Makespan = row.Makespan,
        Ticks = row.Ticks,
        Cubes = row.Cubes,
        Method = row.Method,
        RestsOn = row.RestsOnExternal ? run.Options.External : null,
        Error = row.Error,
        Reason = row.Reason,
        Options = JsonElement.Parse(row.Options),
    };
}
