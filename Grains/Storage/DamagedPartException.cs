namespace SatCluster.Grains.Storage;

/// <summary>Something that was stored is missing, or does not match its checksum.</summary>
internal sealed class DamagedPartException(string message) : Exception(message);
