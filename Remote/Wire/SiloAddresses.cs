namespace SatCluster.Remote.Wire;

/// <summary>Reads the addresses of a cluster's silos.</summary>
internal static class SiloAddresses
{
    public const string Orleans = "orleans";

    /// <exception cref="ArgumentException">One is not an address, or would carry the token in the open.</exception>
    public static List<Uri> Parse(string addresses, ClientOptions options, bool mayBeOrleans)
    {
        string[] texts = addresses.Split([',', ';', ' '], StringSplitOptions.RemoveEmptyEntries);
        return [.. texts.DefaultIfEmpty("").Select(text => ParseOne(text, options, mayBeOrleans))];
    }

    private static Uri ParseOne(string text, ClientOptions options, bool mayBeOrleans)
    {
        if (!Uri.TryCreate(text, UriKind.Absolute, out Uri? address)
            || address is not { Host: not "", UserInfo: "", Query: "", Port: > 0 }
            || !(address.Scheme is "http" or "https" || (address.Scheme == Orleans && mayBeOrleans)))
        {
            string forms = "http://HOST:PORT or https://HOST:PORT" + (mayBeOrleans ? " or orleans://HOST:PORT" : "");
            throw new ArgumentException($"'{text}' is not a silo's address: expected {forms}");
        }

        bool hasTls = address.Scheme == "https" || (address.Scheme == Orleans && options.CertificateFolder != null);
        if (hasTls || address.IsLoopback || options.AllowUnencrypted)
            return address;

        string remedy = address.Scheme == Orleans ? "give certificates" : "use https";
        throw new ArgumentException(
            $"{text} is beyond this machine and has no TLS: {remedy}, or allow it with --allow-unencrypted "
            + $"({nameof(ClientOptions.AllowUnencrypted)} in C#)");
    }
}
