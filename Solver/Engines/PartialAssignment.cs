using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines;

/// <summary>The literals that are true, in the order in which they became so.</summary>
internal sealed class PartialAssignment(int variableCount)
{
    private readonly bool[] _isTrue = HugePages.NewArray<bool>(2 * variableCount);
    private readonly Literal[] _trail = GC.AllocateUninitializedArray<Literal>(variableCount);

    public int Count { get; private set; }

    public Literal this[int position] => _trail[position];

    public bool IsTrue(Literal literal) => _isTrue[literal.Code];

    public bool IsFalse(Literal literal) => _isTrue[literal.Code ^ 1];

    public bool IsAssigned(Literal literal) => IsTrue(literal) || IsFalse(literal);

    /// <summary>Makes a literal true, unless it is false.</summary>
    public bool TrySet(Literal literal)
    {
        if (IsFalse(literal))
            return false;

        if (!IsTrue(literal))
        {
            _isTrue[literal.Code] = true;
            _trail[Count++] = literal;
        }

        return true;
    }

    /// <summary>Keeps only the first <paramref name="count"/> literals.</summary>
    public void Backtrack(int count)
    {
        while (Count > count)
            _isTrue[_trail[--Count].Code] = false;
    }

    /// <summary>Writes the assigned variables' values, and leaves the others as they are.</summary>
    public bool[] WriteOver(bool[] values)
    {
        for (int index = 0; index < values.Length; index++)
            values[index] = _isTrue[2 * index] | (values[index] & !_isTrue[(2 * index) + 1]);
        return values;
    }
}
