using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>
/// Writes clauses without hints. A deletion repeats the clause, so each is remembered until its last use. Units are
/// never deleted: checkers disagree on what that means.
/// </summary>
internal sealed class DratWriter(Formula formula, ProofOutput output) : IStepWriter
{
    private readonly Dictionary<int, int[]> _live = [];

    public void Add(int slot, ReadOnlySpan<int> literals)
    {
        WriteAddition(literals);
        if (literals.Length > 1)
            _live.Add(slot, literals.ToArray());
    }

    public void AddUnlogged(ReadOnlySpan<int> literals, ReadOnlySpan<int> inputIds) => WriteAddition(literals);

    public void Delete(int slot)
    {
        if (slot <= formula.Clauses.Count)
        {
            DeleteInput(formula.Clauses[slot - 1]);
        }
        else if (_live.Remove(slot, out int[]? literals))
        {
            output.BeginDeletion();
            output.WriteNumbers(literals);
            output.EndLine();
        }
    }

    private void DeleteInput(ReadOnlySpan<Literal> clause)
    {
        // A unit may be written with its literal repeated.
        if (clause.IsEmpty || !clause.ContainsAnyExcept(clause[0]))
            return;

        output.BeginDeletion();
        foreach (Literal literal in clause)
            output.WriteNumbers(formula.Names.ToDimacs(literal));
        output.EndLine();
    }

    private void WriteAddition(ReadOnlySpan<int> literals)
    {
        output.BeginAddition();
        output.WriteNumbers(literals);
        output.EndLine();
    }
}
