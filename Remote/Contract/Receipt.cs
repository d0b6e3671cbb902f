namespace SatCluster.Remote;

/// <summary>Says that a job is stored, and will survive any silo.</summary>
public sealed record Receipt
{
    /// <summary>The job's id.</summary>
    public required string Id { get; init; }

    /// <summary>What was irregular about the input, each with its line.</summary>
    public required IReadOnlyList<string> Warnings { get; init; }

    /// <summary>In a batch, why the formula could not be read. Its job ends with this error.</summary>
    public string? Error { get; init; }
}
