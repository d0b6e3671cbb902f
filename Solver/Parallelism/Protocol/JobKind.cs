namespace SatCluster.Solver.Parallelism.Protocol;

/// <summary>What a job asks of its formula. The numbers are stored.</summary>
internal enum JobKind
{
    /// <summary>A model, or a refutation.</summary>
    Solve = 0,

    /// <summary>The number of models.</summary>
    Count = 1,

    /// <summary>Every model.</summary>
    List = 2,
}
