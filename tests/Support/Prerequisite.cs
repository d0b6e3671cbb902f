namespace SatCluster.Support;

internal static class Prerequisite
{
    /// <summary>Why the tests that need it are skipped. Under <c>CI=true</c> they run, and fail.</summary>
    public static string? ReasonToSkip(string name, Func<object> get)
    {
        try
        {
            if (Environment.GetEnvironmentVariable("CI") != "true")
                get();
            return null;
        }
        catch (Exception exception) when (exception is IOException or UnauthorizedAccessException)
        {
            return $"Needs {name}: {exception.Message}";
        }
    }
}
