using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>The user's numbers for the formula's variables, and fresh ones above them for added variables.</summary>
/// <param name="formula">As read.</param>
/// <param name="commonVariables">An added variable below this count is one and the same in every log.</param>
internal sealed class OutputNames(Formula formula, int commonVariables)
{
    private readonly Dictionary<long, int> _private = [];

    /// <summary>Turns the literal codes of one of a log's steps into DIMACS numbers, in place.</summary>
    public Span<int> Rename(Span<int> codes, int log)
    {
        int shared = formula.Clauses.VariableCount;
        VariableNames names = formula.Names;
        foreach (ref int code in codes)
        {
            var literal = new Literal(code);
            code = literal.Variable.Index < shared ? names.ToDimacs(literal) : PrivateName(literal, log);
        }

        return codes;
    }

    private int PrivateName(Literal literal, int log)
    {
        long key = ((long)literal.Variable.Index << 32) | (literal.Variable.Index < commonVariables ? 0 : (uint)log);
        if (!_private.TryGetValue(key, out int name))
        {
            if (_private.Count >= int.MaxValue - formula.VariableCount)
                throw new ProofException("The proof needs variable numbers beyond 2^31 - 1.");
            name = formula.VariableCount + _private.Count + 1;
            _private.Add(key, name);
        }

        return literal.IsNegative ? -name : name;
    }
}
