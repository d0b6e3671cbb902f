namespace SatCluster.Solver.Proofs;

/// <summary>How a proof of unsatisfiability is written.</summary>
public enum ProofFormat
{
    /// <summary>Text, with hints that make every step quick to check.</summary>
    Lrat,

    /// <summary>Text, without hints: smaller than LRAT, and slower to check.</summary>
    Drat,

    /// <summary>LRAT in its binary encoding.</summary>
    BinaryLrat,

    /// <summary>DRAT in its binary encoding.</summary>
    BinaryDrat,
}
