namespace SatCluster.Tester.Cases;

internal enum Driver
{
    /// <summary>Incremental calls on one engine, with every proof step checked as it is logged.</summary>
    Engine,

    /// <summary>A whole job on threads.</summary>
    Threads,

    /// <summary>A whole job through the grains.</summary>
    Grains,

    /// <summary>Through the grains with splits forced, on a formula that must close cubes and import units.</summary>
    Splits,

    /// <summary>A job on the lockstep driver, with any heuristic and given cubes, under a schedule of faults.</summary>
    Faults,

    /// <summary>A job on threads that is stopped several times, and resumed from what it kept.</summary>
    Resumes,
}
