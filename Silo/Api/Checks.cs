using System.Globalization;
using System.Net;
using SatCluster.Remote;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.Api;

/// <summary>Reads those of a caller's values that the gateway takes in another form. It checks the rest.</summary>
internal static class Checks
{
    public const int MostWaitSeconds = 10;

    public static ClusterException Invalid(string message) => new(HttpStatusCode.BadRequest, message);

    public static long Cursor(string? after) =>
        long.TryParse(after ?? "0", NumberStyles.None, CultureInfo.InvariantCulture, out long cursor)
            ? cursor
            : throw Invalid($"after takes the 'next' of an earlier page, not '{after}'");

    public static T Choice<T>(string name, string text)
        where T : struct, Enum
    {
        try
        {
            return KebabCase.Parse(name, text, Enum.GetValues<T>());
        }
        catch (ArgumentException mistake)
        {
            throw Invalid(mistake.Message);
        }
    }

    public static TimeSpan Wait(double seconds) => seconds >= 0
        ? TimeSpan.FromSeconds(Math.Min(seconds, MostWaitSeconds))
        : throw Invalid("the time to wait must not be negative");
}
