using Microsoft.CodeAnalysis;

namespace SatCluster.Cluster.Tests.Layout;

public sealed class LayoutTests
{
    /// <summary>Each may reference those before it.</summary>
    private static readonly string[] Layers =
        ["Solver", "Grains.Interfaces", "Grains", "Remote", "Silo", "Workbench", "Client"];

    public static TheoryData<string> Projects => [.. ProductProject.Names];

    [Theory]
    [MemberData(nameof(Projects))]
    public void No_folders_form_a_cycle(string project)
    {
        Compilation compilation = new ProductProject(project).Compile();
        var graph = new FolderGraph(compilation);

        // With a namespace or a type missing, uses could go unseen.
        Assert.Empty(compilation.GetDeclarationDiagnostics().Where(found => found.Id is "CS0234" or "CS0246"));
        string cycles = string.Join("\n\n", graph.Cycles().Select(graph.Describe));
        Assert.True(cycles.Length == 0, $"Folders of {project} use each other:\n\n{cycles}");
    }

    [Fact]
    public void Every_project_has_a_layer() => Assert.Equal(Layers.Order(StringComparer.Ordinal), ProductProject.Names);

    [Theory]
    [MemberData(nameof(Projects))]
    public void References_run_one_way(string project) =>
        Assert.Empty(new ProductProject(project).References.Except(Layers.TakeWhile(layer => layer != project)));

    [Fact]
    public void The_remote_client_references_nothing()
    {
        var remote = new ProductProject("Remote");
        Assert.Empty(remote.References.Concat(remote.Packages));
    }

    [Fact]
    public void The_solver_references_no_cluster_web_server_or_database() => Assert.All(
        new ProductProject("Solver").Packages,
        package => Assert.DoesNotMatch("Orleans|AspNetCore|Sqlite|Npgsql", package));
}
