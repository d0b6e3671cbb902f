namespace SatCluster.Solver.Engines;

/// <summary>The engine's optional techniques. Each can be switched off without changing any answer.</summary>
[Flags]
internal enum Techniques
{
    None = 0,
    Purl = 1 << 0,
    Eliminate = 1 << 1,
    Gates = 1 << 2,
    Subsume = 1 << 3,
    Substitute = 1 << 4,
    Probe = 1 << 5,
    Transitive = 1 << 6,
    Vivify = 1 << 7,
    Congruence = 1 << 8,
    Sweep = 1 << 9,
    Factor = 1 << 10,
    Gauss = 1 << 11,
    Shrink = 1 << 12,
    BumpReasons = 1 << 13,
    ReuseTrail = 1 << 14,
    Tiers = 1 << 15,
    Lucky = 1 << 16,
    Walk = 1 << 17,
    All = (1 << 18) - 1,
}
