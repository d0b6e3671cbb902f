using SatCluster.Cluster.Tests.Client;

namespace SatCluster.Cluster.Tests.Deploy;

public sealed class InstallTests
{
    [LinuxFact]
    public void The_manuals_installation_replaces_an_earlier_one()
    {
        using var folder = new Scratch();
        folder.Write("opt/satcluster/satcluster", "old");
        folder.Write("opt/satcluster/dropped.dll", "old");
        folder.Write("published/satcluster", "new");
        string line = File.ReadLines(Path.Join(AppContext.BaseDirectory, "operations.md"))
            .Single(line => line.StartsWith("sudo ", StringComparison.Ordinal) && line.Contains(" published "));

        Outcome outcome = Tool.Shell(
            folder, $"{line.Replace("sudo ", "").Replace(" /opt/", " opt/")}\ngrep -r . opt");

        Assert.Equal(["opt/satcluster/satcluster:new"], outcome.Lines);
    }
}
