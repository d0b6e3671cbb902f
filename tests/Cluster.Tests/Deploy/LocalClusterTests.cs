using System.Net.Sockets;
using SatCluster.Cluster.Tests.Client;
using SatCluster.Cluster.Tests.Faults;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Deploy;

[Collection(nameof(ManySilos))]
public sealed class LocalClusterTests
{
    [PostgresFact]
    public void The_script_runs_three_silos_as_one_cluster_and_stops_them_with_their_database()
    {
        using var folder = new Scratch();
        Commands.Run("chmod", "755", folder.Root);
        PostgresPrograms postgres = PostgresPrograms.Get();
        int[] ports = [.. Enumerable.Range(0, 4).Select(_ => LoopbackPorts.Take())];
        folder.Write("f.cnf", "1 2 0 -1 0\n");

        Outcome outcome = Tool.Shell(
            folder,
            $"""
            mkfifo ready
            SATCLUSTER="$0" SATCLUSTER_POSTGRES_BIN='{postgres.Folder}' LD_LIBRARY_PATH='{postgres.Libraries}' \
                HTTP_PORTS='{string.Join(' ', ports[..3])}' DATABASE_PORT={ports[3]} WORKERS=1 TMPDIR=/tmp \
                bash "$(dirname "$0")/local-cluster.sh" >ready &
            read -r _ <ready || exit 1
            "$0" solve f.cnf --server http://127.0.0.1:{ports[0]} | grep '^v'
            "$0" jobs list --json --server http://127.0.0.1:{ports[1]} | grep -c '"sat"'
            for try in $(seq 30); do
                "$0" jobs show --json --server http://127.0.0.1:{ports[2]} | grep -o '"address"' >silos
                [ "$(wc -l <silos)" = 3 ] && echo three && break
            done
            kill $! && wait $!
            """);

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(["v -1 2 0", "1", "three"], outcome.Lines);
        Assert.All(ports, port => Assert.Throws<SocketException>(() => new TcpClient("127.0.0.1", port).Dispose()));
    }
}
