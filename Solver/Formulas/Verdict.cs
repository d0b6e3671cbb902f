namespace SatCluster.Solver.Formulas;

/// <summary>Whether a formula has a model that agrees with the assumptions.</summary>
public enum Verdict
{
    /// <summary>The search stopped before it could tell.</summary>
    Unknown = 0,

    /// <summary>There is a model.</summary>
    Satisfiable = 10,

    /// <summary>There is no model.</summary>
    Unsatisfiable = 20,
}
