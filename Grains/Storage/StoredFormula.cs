using System.Security.Cryptography;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Packing;

namespace SatCluster.Grains.Storage;

/// <summary>Loads a job's formula, and holds it to its hash. The first chunk is asked for at once.</summary>
internal sealed class StoredFormula(IJobStore store, FormulaKey key, CancellationToken cancellation)
{
    private readonly Task<byte[]?> _first = FetchAsync(store, key, 0, cancellation);

    /// <summary>It blocks.</summary>
    public Formula Load(ReadingBudget budget) => PackedFormula.Unpack(CheckedChunks(), budget, cancellation);

    private static async Task<byte[]?> FetchAsync(IJobStore store, FormulaKey key, int index, CancellationToken end)
    {
        try
        {
            return await JobParts.PersistAsync(() => store.GetFormulaChunkAsync(key.Hash, index), end).Unwrap()
                .ConfigureAwait(false);
        }
        catch (DamagedPartException exception)
        {
            // Starting again would not mend it.
            throw new InvalidDataException($"The stored formula cannot be read: {exception.Message}.", exception);
        }
    }

    private IEnumerable<byte[]> CheckedChunks()
    {
        using var hash = IncrementalHash.CreateHash(HashAlgorithmName.SHA256);
        for (int index = 0; index < key.Chunks; index++)
        {
            byte[] chunk = (index == 0 ? _first : FetchAsync(store, key, index, cancellation)).GetAwaiter().GetResult()
                ?? throw new InvalidDataException("The formula is not stored.");
            hash.AppendData(chunk);
            yield return chunk;
        }

        if (Convert.ToHexStringLower(hash.GetHashAndReset()) != key.Hash)
            throw new InvalidDataException("The stored formula does not match its hash.");
    }
}
