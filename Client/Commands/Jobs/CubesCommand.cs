using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Remote.Wire;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Proofs;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class CubesCommand : ClusterCommand
{
    private readonly Argument<string> _id = new("ID") { Description = "A job" };
    private readonly Option<string> _out;
    private readonly Option _log;

    public CubesCommand(ServerFlags server)
        : base("cubes", "Print a job's formula and its open cubes as iCNF", server)
    {
        Arguments.Add(_id);
        _out = this.Valued("--out", "FILE", "Write there instead");
        _out.Aliases.Add("-o");
        _log = this.Switch("--log", "Print its cube log instead, if it was submitted with --cube-log");
    }

    protected override async Task<int> RunAsync(
        ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
    {
        string? path = parsed.Text(_out);
        if (path is not null)
        {
            Outputs.Check(_out.Name, path);
            Outputs.CheckFolderOf(_out.Name, path);
        }

        Found job = await cluster.FindAsync(parsed.GetRequiredValue(_id), stop);
        if (job.IsBatch)
            throw new UsageException($"{job.Id} is a batch; 'jobs list --batch' has its jobs");

        if (path is null)
            await DownloadAsync(new StandardOutput());
        else
            WholeFile.Write(path, "cubes", file => DownloadAsync(file).GetAwaiter().GetResult());
        return ExitCodes.Success;

        Task DownloadAsync(Stream target) => parsed.Has(_log)
            ? cluster.DownloadCubeLogAsync(job.Id, target, stop)
            : cluster.DownloadCubesAsync(job.Id, target, stop);
    }
}
