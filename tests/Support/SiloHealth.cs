using System.Net.Sockets;

namespace SatCluster.Support;

internal static class SiloHealth
{
    /// <summary>A port that is just being opened may refuse a connection, or take and reset it.</summary>
    public static bool IsReady(HttpClient http, Uri silo, string path = "/healthz")
    {
        try
        {
            using var request = new HttpRequestMessage(HttpMethod.Get, new Uri(silo, path));
            using HttpResponseMessage response = http.Send(request);
            return response.IsSuccessStatusCode;
        }
        catch (Exception exception) when (exception is HttpRequestException or SocketException)
        {
            return false;
        }
    }
}
