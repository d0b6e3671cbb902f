namespace SatCluster.Client;

/// <summary>The SAT Competition's exit codes.</summary>
internal static class ExitCodes
{
    public const int Success = 0;
    public const int Error = 1;
    public const int Satisfiable = 10;
    public const int Unsatisfiable = 20;
}
