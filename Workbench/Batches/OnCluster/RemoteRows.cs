using SatCluster.Remote;
using SatCluster.Silo.Api;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;

namespace SatCluster.Workbench.Batches.OnCluster;

/// <summary>Turns a cluster's rows into a file's, and fetches their proofs if there is a folder for them.</summary>
internal sealed class RemoteRows
{
    private readonly ClusterClient _cluster;
    private readonly string? _proofFolder;
    private readonly HashSet<string> _names = [];

    public RemoteRows(ClusterClient cluster, string? proofFolder)
    {
        _cluster = cluster;
        _proofFolder = proofFolder;
        if (proofFolder is not null)
            Directory.CreateDirectory(proofFolder);
    }

    /// <summary>The file appears whole or not at all.</summary>
    public static void FetchProof(ClusterClient cluster, string job, string path, CancellationToken cancellation) =>
        ProofFile.Write(path, file => cluster.DownloadProofAsync(job, file, cancellation).GetAwaiter().GetResult());

    public ResultRow Complete(JobRow row, CancellationToken cancellation)
    {
        if (_proofFolder is null || row.ProofFormat is null)
            return row.ToResultRow(proofPath: null);

        // Over HTTP, two jobs of a batch may be given one name.
        string name = _names.Add(row.File) ? row.File : $"{row.File}#{row.Id}";
        ProofFormat format = KebabCase.Parse("proof_format", row.ProofFormat, Enum.GetValues<ProofFormat>());
        string path = new ProofFolder(_proofFolder, format).PathFor(name);
        FetchProof(_cluster, row.Id, path, cancellation);
        return row.ToResultRow(path);
    }
}
