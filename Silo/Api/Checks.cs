using System.Globalization;
using System.Net;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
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
        where T : struct, Enum => Read(() => KebabCase.Parse(name, text, Enum.GetValues<T>()));

    public static DateTimeOffset Moment(string name, string text) => Read(() => Times.Moment(name, text));

    public static TimeSpan Wait(double seconds) => seconds >= 0
        ? TimeSpan.FromSeconds(Math.Min(seconds, MostWaitSeconds))
        : throw Invalid("the time to wait must not be negative");

    private static T Read<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (ArgumentException mistake)
        {
            throw Invalid(mistake.Message);
        }
    }
}
