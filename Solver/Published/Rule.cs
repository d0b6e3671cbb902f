namespace SatCluster.Solver.Published;

/// <summary>What the papers' procedures count. Users see each name, in lower case.</summary>
internal enum Rule
{
    Unit,
    Pure,
    Split,
    Conflict,
    Polarised,
    Cut,
    Resolution,
    Resolvent,
    Tautology,
    Subsumed,
    Distinct,
    Agree,
    Disagree,
    Neutral,
    Lookahead,
    Forced,
    Choice,
    Test,
    Removal,
}
