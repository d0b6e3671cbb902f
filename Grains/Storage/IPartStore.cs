using SatCluster.Grains.Interfaces.Jobs;

namespace SatCluster.Grains.Storage;

/// <summary>Where runs keep their work, on the terms of <see cref="IJobStore"/>.</summary>
internal interface IPartStore
{
    /// <summary>Stores the parts, over any with the same keys. False if the claim does not hold.</summary>
    /// <param name="claim">The fence.</param>
    /// <param name="parts">May be empty.</param>
    /// <param name="standing">If given, replaces the job's progress and strikes.</param>
    /// <exception cref="StoreFullException">There are parts, and the store is full or nearly so.</exception>
    Task<bool> PutPartsAsync(Claim claim, IReadOnlyList<Part> parts, Standing? standing = null);

    /// <summary>Deletes all the job's parts but its warning. False if the claim does not hold.</summary>
    Task<bool> ClearPartsAsync(Claim claim);

    /// <summary>The keys of a job's parts of one kind, by series and then by index.</summary>
    Task<IReadOnlyList<PartKey>> ListPartsAsync(string job, PartKind kind);

    /// <exception cref="DamagedPartException">It does not match its checksum.</exception>
    Task<byte[]?> GetPartAsync(string job, PartKey key);

    /// <summary>Null also if it is damaged.</summary>
    async Task<byte[]?> GetIntactPartAsync(string job, PartKey key)
    {
        try
        {
            return await GetPartAsync(job, key);
        }
        catch (DamagedPartException)
        {
            return null;
        }
    }
}
