using SatCluster.Solver.External;

namespace SatCluster.Support;

/// <summary>Finds the other solvers and checkers, which may not be installed.</summary>
internal static class Executables
{
    /// <inheritdoc cref="ProgramPath.Find"/>
    public static string? Find(string name) => ProgramPath.Find(name);
}
