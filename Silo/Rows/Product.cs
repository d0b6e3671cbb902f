namespace SatCluster.Silo.Rows;

internal static class Product
{
    /// <summary>From the assembly's name, because reading an attribute would slow every start.</summary>
    public static string Version { get; } = typeof(Product).Assembly.GetName().Version!.ToString(3);
}
