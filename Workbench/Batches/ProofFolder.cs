using System.Security.Cryptography;
using System.Text;
using SatCluster.Solver.Proofs;

namespace SatCluster.Workbench.Batches;

/// <summary>Where a batch keeps its proofs, one for each unsatisfiable row.</summary>
internal sealed class ProofFolder(string folder, ProofFormat format)
{
    private const int LongestStem = 100;
    private const int HashBytes = 12;

    /// <summary>
    /// The last part of the row's name in harmless characters, then a hash of the whole name. So a proof is easy to
    /// find, equal names in different folders stay apart, and no name in an archive can lead out of the folder.
    /// </summary>
    public string PathFor(string file)
    {
        string stem = string.Concat(file[(file.AsSpan().LastIndexOfAny('/', '\\', '!') + 1)..]
            .Take(LongestStem)
            .Select(letter => char.IsAsciiLetterOrDigit(letter) || letter is '.' or '-' ? letter : '_'));
        string hash = Convert.ToHexStringLower(SHA256.HashData(Encoding.UTF8.GetBytes(file)), 0, HashBytes);
        string extension = format switch
        {
            ProofFormat.Lrat => "lrat",
            ProofFormat.Drat => "drat",
            ProofFormat.BinaryLrat => "bin.lrat",
            _ => "bin.drat",
        };
        return Path.Join(folder, $"{stem}.{hash}.{extension}".TrimStart('.', '-'));
    }
}
