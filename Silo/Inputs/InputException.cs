namespace SatCluster.Silo.Inputs;

/// <summary>A file, folder or archive that cannot be read. The message names it and the cause.</summary>
internal sealed class InputException(string message, Exception? cause = null) : Exception(message, cause)
{
    public static InputException For(string name, Exception cause) => new($"{name}: {CauseOf(cause)}", cause);

    /// <summary>The cause in a few words, without the full path that the runtime's messages repeat.</summary>
    public static string CauseOf(Exception exception) => exception switch
    {
        FileNotFoundException or DirectoryNotFoundException => "no such file or folder",
        UnauthorizedAccessException => "permission denied",
        EndOfStreamException => "the data ends too early",
        _ => exception.Message,
    };
}
