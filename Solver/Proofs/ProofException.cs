namespace SatCluster.Solver.Proofs;

/// <summary>A proof fails its check, or could not be logged or written, as when the disk is full.</summary>
public sealed class ProofException : Exception
{
    internal ProofException(string message, Exception? cause = null)
        : base(message, cause)
    {
    }

    /// <summary>Whether the solver has erred, and not the disk.</summary>
    internal bool IsFailedCheck { get; init; }

    internal static ProofException FailedCheck(string? reason) =>
        new($"The solver's own proof fails its check: {reason}") { IsFailedCheck = true };

    /// <summary>Whether a file operation may throw this. A file beyond the size limit is "out of range".</summary>
    internal static bool IsDiskTrouble(Exception exception) =>
        exception is IOException or UnauthorizedAccessException or ArgumentOutOfRangeException;

    internal static ProofException Cannot(string action, Exception cause)
    {
        string reason = cause switch
        {
            ArgumentOutOfRangeException => "the file would exceed the size limit",
            DirectoryNotFoundException or FileNotFoundException => "the directory does not exist",
            UnauthorizedAccessException => "permission denied",

            // The runtime appends the path, which is often that of a temporary file.
            _ => cause.Message.Split(" : '")[0].TrimEnd('.'),
        };
        return new ProofException($"Cannot {action}: {reason}.", cause);
    }
}
