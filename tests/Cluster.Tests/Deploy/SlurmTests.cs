using SatCluster.Cluster.Tests.Client;
using SatCluster.Support;
using SatCluster.Support.Postgres;

namespace SatCluster.Cluster.Tests.Deploy;

[Collection(nameof(Faults.ManySilos))]
public sealed class SlurmTests
{
    private static readonly Lazy<string> Slurm = new(() => DebianPackages.Fetch(
        "slurm-wlm", _ => ["slurmctld", "slurmd", "slurm-client", "slurm-wlm-basic-plugins", "iproute2"]));

    [SlurmFact]
    public void The_script_joins_unequal_nodes_on_the_chosen_network_under_certificates_that_name_them()
    {
        using var folder = new Scratch();
        folder.Write(
            "allocations.sh",
            """
            set -eu
            until_true() { for _ in $(seq 200); do "$@" && return; sleep 0.2; done; false; }
            serving() { [ "$(grep -cs '^satcluster: serving' "$1")" = 2 ]; }
            ended() { [ -z "$(squeue --noheader)" ]; }
            both() {
              "$SATCLUSTER" jobs show --json --certs certs --server https://small:8080 >shown
              [ "$(grep -o '"address"' shown | wc -l)" = 2 ]
            }

            "$SATCLUSTER" certs certs >/dev/null
            for network in '' ib0; do
              job=$(SILO_NETWORK=$network sbatch --parsable --nodes=2 "$1" certs)
              until_true serving "slurm-$job.out"
              until_true both
              grep -oE '[0-9]+(\.[0-9]+){3}' shown | sort | xargs
              scancel --signal=TERM "$job"
              until_true ended
              grep -c draining "slurm-$job.out"
            done
            ls "$TMPDIR"
            """);

        // A socket's file is reached from any network.
        Outcome outcome = Tool.Shell(
            folder,
            """
            SATCLUSTER="$0" SATCLUSTER_TOKEN=a-token-for-the-slurm-test SATCLUSTER_POSTGRES="$2" \
                unshare --net --mount --uts --pid --fork --kill-child --mount-proc \
                bash "$(dirname "$0")/Deploy/two-slurm-nodes.sh" "$1" bash allocations.sh "$(dirname "$0")/slurm.sh"
            """,
            Slurm.Value,
            $"{PostgresServer.Shared.CreateDatabase()};Host={PostgresServer.Shared.Folder}");

        Assert.True(outcome.ExitCode == 0, outcome.Errors);
        Assert.Equal(["192.0.2.1 192.0.2.2", "2", "198.51.100.1 198.51.100.2", "2"], outcome.Lines);
    }

    private sealed class SlurmFactAttribute : FactAttribute
    {
        public SlurmFactAttribute() => Skip = PostgresPrograms.ReasonToSkip() ?? Prerequisite.ReasonToSkip(
            "Slurm in network namespaces, as root",
            () => Commands.Run("unshare", "--net", "--mount", "true") + Slurm.Value);
    }
}
