using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// The value to try for each variable: its last one, or in stable mode its value in the longest assignment without
/// a conflict (target phases; Biere and Fleury, 2020). Entries are 1 for true, -1 for false and 0 for none yet.
/// </summary>
internal sealed class Phases(VariableSpace space, Trail trail, bool initial)
{
    private readonly VariableTable<sbyte> _saved = new(space);
    private readonly VariableTable<sbyte> _target = new(space);
    private readonly VariableTable<sbyte> _best = new(space);
    private int _targetLength;
    private int _bestLength;

    public bool Initial => initial;

    public bool SavedOf(Variable variable) => _saved[variable] == 0 ? initial : _saved[variable] > 0;

    public bool TargetOf(Variable variable) => _target[variable] == 0 ? SavedOf(variable) : _target[variable] > 0;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Save(Literal literal) => _saved[literal.Variable] = SignOf(literal);

    /// <summary>Notes that the trail up to this length propagated without a conflict.</summary>
    public void NoteConsistent(int length)
    {
        if (length > _targetLength)
            _targetLength = Copy(length, _target);
        if (length > _bestLength)
            _bestLength = Copy(length, _best);
    }

    public void SaveAll(bool value) => _saved.Span.Fill(value ? (sbyte)1 : (sbyte)-1);

    public void SaveBest()
    {
        Span<sbyte> saved = _saved.Span, best = _best.Span;
        for (int index = 0; index < saved.Length; index++)
        {
            if (best[index] != 0)
                saved[index] = best[index];
        }

        _bestLength = 0;
    }

    /// <summary>Aims at the saved phases afresh.</summary>
    public void ResetTarget()
    {
        _saved.Span.CopyTo(_target.Span);
        _targetLength = 0;
    }

    /// <summary>Keeps the records beatable after variables have gone.</summary>
    public void NoteRemoved(int variables)
    {
        _targetLength = Math.Max(0, _targetLength - variables);
        _bestLength = Math.Max(0, _bestLength - variables);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static sbyte SignOf(Literal literal) => (sbyte)(1 - (2 * (literal.Code & 1)));

    private int Copy(int length, VariableTable<sbyte> phases)
    {
        foreach (Literal literal in trail.Literals[..length])
            phases[literal.Variable] = SignOf(literal);
        return length;
    }
}
