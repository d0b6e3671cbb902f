using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>Classes of literals that have agreed in every model so far, each of two or more, back to back.</summary>
internal sealed class LiteralClasses(NativeHeap heap)
{
    // Each class starts with Literal.None.
    private NativeList<Literal> _members = new(heap);
    private NativeList<Literal> _split = new(heap);

    public void Reset(ReadOnlySpan<Literal> literals)
    {
        _members.Reset(1, Literal.None);
        _members.AddRange(literals);
        DropIfSingle(_members);
    }

    public bool TryPeekPair(out Literal first, out Literal second)
    {
        (first, second) = _members.Count == 0 ? default : (_members[_members.Count - 2], _members.Last);
        return _members.Count > 0;
    }

    public void DropFromPair(Literal dropped)
    {
        Literal last = _members.Pop();
        if (last != dropped)
            _members.Last = last;
        DropIfSingle(_members);
    }

    /// <summary>
    /// Splits each class by the solver's model. A variable that can be flipped alone equals no other.
    /// </summary>
    public void Split(LocalSolver model)
    {
        _split.Clear();
        for (Span<Literal> rest = _members.Span; !rest.IsEmpty;)
        {
            rest = rest[1..];
            int length = rest.IndexOf(Literal.None) is var end and >= 0 ? end : rest.Length;
            Keep(rest[..length], model, true);
            Keep(rest[..length], model, false);
            rest = rest[length..];
        }

        (_members, _split) = (_split, _members);
    }

    private static void DropIfSingle(NativeList<Literal> members)
    {
        if (members.Last == Literal.None)
            members.Pop();
        else if (members[members.Count - 2] == Literal.None)
            members.Resize(members.Count - 2);
    }

    private void Keep(ReadOnlySpan<Literal> members, LocalSolver model, bool value)
    {
        _split.Add(Literal.None);
        foreach (Literal member in members)
        {
            if (model.IsTrue(member) == value && !model.CanFlip(member.Variable))
                _split.Add(member);
        }

        DropIfSingle(_split);
    }
}
