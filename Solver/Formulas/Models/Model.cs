using System.Collections;
using SatCluster.Solver.Formulas;

namespace SatCluster.Solver.Jobs;

/// <summary>
/// A value for each variable from 1 to <see cref="VariableCount"/>, enumerated in that order as DIMACS literals.
/// </summary>
public sealed class Model : IEnumerable<int>
{
    internal Model(int variableCount, int[] trueVariables)
    {
        VariableCount = variableCount;
        TrueVariables = trueVariables;
    }

    /// <summary>The largest variable that the formula declares or names, or that an assumption names.</summary>
    public int VariableCount { get; }

    /// <summary>In ascending order. Every other variable is false, so a gap in the numbering costs no memory.</summary>
    internal int[] TrueVariables { get; }

    /// <summary>The value of a variable, by its DIMACS number.</summary>
    /// <exception cref="ArgumentOutOfRangeException">There is no such variable.</exception>
    public bool this[int variable]
    {
        get
        {
            ArgumentOutOfRangeException.ThrowIfNegativeOrZero(variable);
            ArgumentOutOfRangeException.ThrowIfGreaterThan(variable, VariableCount);
            return Array.BinarySearch(TrueVariables, variable) >= 0;
        }
    }

    /// <inheritdoc/>
    public IEnumerator<int> GetEnumerator()
    {
        int nextTrue = 0;
        for (int index = 0; index < VariableCount; index++)
        {
            int variable = index + 1;
            bool value = nextTrue < TrueVariables.Length && TrueVariables[nextTrue] == variable;
            if (value)
                nextTrue++;
            yield return value ? variable : -variable;
        }
    }

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    internal bool LiesInCubeOf(Formula formula) =>
        formula.ListCubes().Any(cube => cube.All(literal => this[Math.Abs(literal)] == literal > 0));
}
