using System.Reflection;

namespace SatCluster.Cluster.Tests.Releases;

public sealed class PublicTypeTests
{
    [Fact]
    public void Only_the_two_libraries_have_public_types()
    {
        HashSet<Assembly> product = [];
        Visit(new AssemblyName("satcluster"));

        // Orleans generates public serializers and proxies, which no user can call.
        IEnumerable<string?> exporting = product
            .Where(assembly => assembly.ExportedTypes.Any(type => type.Namespace?.Split('.')[0] != "OrleansCodeGen"))
            .Select(assembly => assembly.GetName().Name);

        Assert.Equal(["SatCluster.Remote", "SatCluster.Solver"], exporting.Order());

        void Visit(AssemblyName name)
        {
            if (!name.Name!.StartsWith("SatCluster", StringComparison.OrdinalIgnoreCase))
                return;
            Assembly assembly = Assembly.Load(name);
            if (product.Add(assembly))
                Array.ForEach(assembly.GetReferencedAssemblies(), Visit);
        }
    }
}
