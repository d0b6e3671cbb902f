using SatCluster.Solver.Formulas;

namespace SatCluster.Client.Terminal;

/// <summary>The SAT Competition's exit codes.</summary>
internal static class ExitCodes
{
    public const int Success = 0;
    public const int Error = 1;
    public const int Satisfiable = 10;
    public const int Unsatisfiable = 20;

    public static int Of(Verdict verdict) => verdict switch
    {
        Verdict.Satisfiable => Satisfiable,
        Verdict.Unsatisfiable => Unsatisfiable,
        _ => Success,
    };
}
