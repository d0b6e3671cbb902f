namespace SatCluster.Solver.Published;

/// <summary>How a procedure ended: exactly one member is set.</summary>
/// <param name="Model">A value for each variable. Those of the assumed variables mean nothing.</param>
/// <param name="EmptyClause">The refutation.</param>
/// <param name="Obstacle">Why an incomplete procedure gave up.</param>
internal sealed record Outcome(bool[]? Model, Premise? EmptyClause, string? Obstacle)
{
    public static Outcome Satisfied(bool[] model) => new(model, null, null);

    public static Outcome Refuted(Premise emptyClause) => new(null, emptyClause, null);

    public static Outcome GaveUp(string obstacle) => new(null, null, obstacle);
}
