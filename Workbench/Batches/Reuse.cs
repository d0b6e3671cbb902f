using SatCluster.Silo.Rows;
using SatCluster.Silo.Stores;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Proofs.Checking;

namespace SatCluster.Workbench.Batches;

/// <summary>Decides when a stored result can stand in for solving. It must give all that a new one would.</summary>
internal static class Reuse
{
    /// <summary>The row completed from <paramref name="stored"/>, or null if it will not do.</summary>
    public static ResultRow? Try(
        StoredResult stored, ResultRow row, Formula formula, SolveOptions options, CancellationToken cancellation)
    {
        if (stored.Seconds > options.Timeout?.TotalSeconds)
            return null;

        row = row with
        {
            Seconds = stored.Seconds,
            Method = stored.Method,
            Cubes = stored.Cubes,
            Ticks = stored.Ticks,
            Version = stored.Version,
            Rules = stored.Rules,
            Reused = true,
        };
        if (stored.TrueVariables is { } variables)
        {
            Model? model = CheckedModel(formula, variables);
            return model is null ? null : row with { Status = RowStatus.Sat, Model = model };
        }

        bool suffices = options.ProofPath is { } proof
            ? HasProof(formula, proof, cancellation)
            : stored.Verified || !options.Verify;
        return suffices ? row with { Status = RowStatus.Unsat, Proof = options.ProofPath } : null;
    }

    public static StoredResult ToStored(ResultRow row, bool verified) => new(
        row.Id!, row.Model?.TrueVariables, verified, row.Seconds, row.Method!, row.Cubes, row.Ticks, row.Version)
    {
        Rules = row.Rules,
    };

    private static Model? CheckedModel(Formula formula, int[] trueVariables)
    {
        bool[] values = new bool[formula.Names.Count];
        int previous = 0;
        foreach (int variable in trueVariables)
        {
            if (variable <= previous)
                return null;
            if (formula.Names.TryFromDimacs(variable, out Literal literal))
                values[literal.Variable.Index] = true;
            previous = variable;
        }

        return formula.Clauses.FindFalsified(values) < 0 ? new Model(formula.VariableCount, trueVariables) : null;
    }

    /// <summary>The file may be from other content under the same name, or damaged, so only a check can tell.</summary>
    private static bool HasProof(Formula formula, string path, CancellationToken cancellation)
    {
        if (!File.Exists(path))
            return false;

        using FileStream proof = InputFile.Open(path);
        return ProofChecker.Check(formula, proof, [], cancellation).Holds;
    }
}
