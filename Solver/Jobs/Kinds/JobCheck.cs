using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking.RealTime;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>
/// Checks a job in real time, in two links: the formula implies the simplified one, which is then sealed, and that
/// implies the conclusion. A worker that is given a sealed formula checks its own steps.
/// </summary>
internal sealed class JobCheck : IJobProof
{
    private readonly Premises _formula;
    private StepChecker _checker;

    public JobCheck(ClauseSet formula, MemoryBudget memory)
    {
        _formula = Premises.AsRead(formula);
        _checker = new StepChecker(_formula, memory);
    }

    public IProofLog Log => _checker;

    /// <summary>
    /// A paper's procedure does not tell which clauses it still needs, so only a log bounds its memory. A search that
    /// began with logs goes on with them.
    /// </summary>
    public static bool Suits(SolveOptions options, ISearchDriver driver) =>
        options is { Verify: true, ProofPath: null, IsPublished: false } && driver.ProofKeeper is null
        && (driver.Resumption is not { } earlier || Premises.IsSealed(earlier.Problem.Clauses));

    public ClauseSet BeginSearch(ClauseSet simplified)
    {
        if (!_formula.HasSealed(simplified))
        {
            // With added variables the clauses do not follow, but every model of the formula extends to one of them.
            for (int index = 0; index < simplified.Count; index++)
            {
                if (simplified.VariableCount > _formula.VariableCount)
                    _checker.Add(simplified[index], [simplified.IdOf(index)]);
                else
                    _checker.Demand(simplified[index], simplified.IdOf(index));
            }

            simplified = _formula.Seal(simplified);
        }

        // The coordinator needs little memory, and unlike a worker it cannot leave when that runs out.
        _checker.Dispose();
        _checker = new StepChecker(Premises.IfSealed(simplified) ?? _formula, new MemoryBudget());
        return simplified;
    }

    public void Conclude(ProvenClause conclusion, int[] failed, CancellationToken cancellation) =>
        _checker.Demand(conclusion.Literals, conclusion.Id);

    public void Dispose() => _checker.Dispose();
}
