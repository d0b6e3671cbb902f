namespace SatCluster.Silo.Stores.Blobs;

/// <summary>
/// Bytes by name, each written once. A name starts with that of the shelf on which it was put, so a blob that is lost
/// can be told from one that a silo looks for in the wrong place.
/// </summary>
/// <remarks>Every call may throw <see cref="Grains.Storage.StoreUnavailableException"/>.</remarks>
internal interface IBlobStore : IDisposable
{
    /// <summary>As the user gave it.</summary>
    string Location { get; }

    /// <summary>What the names of new blobs start with, before a slash.</summary>
    string Shelf { get; }

    /// <summary>Whether a blob of that shelf would be here.</summary>
    bool Has(string shelf);

    /// <summary>It is durable when this returns.</summary>
    /// <exception cref="Grains.Storage.StoreFullException">There is no room.</exception>
    Task PutAsync(string name, byte[] bytes);

    /// <summary>Null if there is none.</summary>
    Task<byte[]?> GetAsync(string name);

    /// <summary>That there is none is no failure.</summary>
    Task DeleteAsync(string name);

    /// <summary>Why nothing large should be put, as far as that shows beforehand.</summary>
    string? Shortage() => null;
}
