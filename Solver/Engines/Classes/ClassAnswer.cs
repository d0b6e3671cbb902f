namespace SatCluster.Solver.Engines.Classes;

/// <summary>The answer for a formula that needed no search.</summary>
/// <param name="Answer">Satisfiable or unsatisfiable, never unknown.</param>
/// <param name="Method">The name of the class that decided it, or <c>trivial</c>.</param>
/// <param name="Ticks">The effort spent.</param>
internal sealed record ClassAnswer(Answer Answer, string Method, long Ticks);
