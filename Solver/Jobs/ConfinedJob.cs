using SatCluster.Solver.Formulas;
using SatCluster.Solver.Parallelism.GivenCubes;

namespace SatCluster.Solver.Jobs;

/// <summary>A job that looks for a model inside the user's cubes alone.</summary>
internal static class ConfinedJob
{
    public static SolveResult Run(
        Formula formula, SolveOptions options, Func<Formula, SolveResult> solve, CancellationToken cancellation)
    {
        int variables = options.Assumptions.Select(Math.Abs).Append(formula.VariableCount).Max();
        SolveResult result;
        try
        {
            result = solve(CubeConfinement.Confine(formula, variables, cancellation));
        }
        catch (OperationCanceledException) when (cancellation.IsCancellationRequested)
        {
            return SolveResult.Stopped(StopCause.Cancelled);
        }

        if (result.Model is null)
            return result;

        var model = new Model(variables, Array.FindAll(result.Model.TrueVariables, variable => variable <= variables));
        return model.LiesInCubeOf(formula)
            ? result with { Model = model }
            : throw new InvalidOperationException("The solver's model lies in none of the cubes.");
    }
}
