using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Formulas;

/// <summary>Builds a formula from clauses of DIMACS literals: 3 is variable 3, and -3 is its negation.</summary>
public sealed class FormulaBuilder
{
    private readonly ClauseBuffer _clauses = new();
    private int _declaredVariables;

    /// <summary>Starts a formula that has at least the variables 1 to <paramref name="variableCount"/>.</summary>
    public FormulaBuilder(int variableCount = 0)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(variableCount);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(variableCount, ReadOptions.VariableCeiling);
        _declaredVariables = variableCount;
    }

    /// <summary>The largest variable so far.</summary>
    public int VariableCount => Math.Max(_declaredVariables, _clauses.LargestVariable);

    /// <summary>Returns a variable that the formula does not use yet.</summary>
    public int NewVariable() => VariableCount < ReadOptions.VariableCeiling
        ? _declaredVariables = VariableCount + 1
        : throw new InvalidOperationException("A formula has at most 2^30 variables.");

    /// <summary>Adds a clause, without a closing 0. No literals make the empty clause, which is false.</summary>
    /// <exception cref="ArgumentOutOfRangeException">A literal is 0 or beyond 2^30; nothing was added.</exception>
    public FormulaBuilder AddClause(params ReadOnlySpan<int> literals)
    {
        foreach (int literal in literals)
        {
            if (literal is 0 or > ReadOptions.VariableCeiling or < -ReadOptions.VariableCeiling)
            {
                throw new ArgumentOutOfRangeException(
                    nameof(literals), literal, "A literal is a variable from 1 to 2^30, or its negation.");
            }
        }

        foreach (int literal in literals)
            _clauses.Add(literal);
        _clauses.EndClause();
        return this;
    }

    /// <summary>The formula so far. Clauses added later do not change it.</summary>
    public Formula Build() => Formula.From(_clauses.Copy(), _declaredVariables, [], CancellationToken.None);
}
