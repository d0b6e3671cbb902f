using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>
/// Variable move-to-front (Biere and Fröhlich, 2015): a list by the time of the last bump. Every variable that is
/// newer than the cursor is assigned.
/// </summary>
internal sealed class VariableQueue(VariableSpace space, Trail trail)
{
    private static readonly Variable End = new(-1);

    private readonly VariableTable<Link> _links = new(space);
    private readonly VariableTable<uint> _stamps = new(space);
    private readonly RankedList _byStamp = new(space.Heap);
    private Variable _newest = End;
    private Variable _cursor = End;
    private uint _cursorStamp;
    private uint _clock;

    public uint StampOf(Variable variable) => _stamps[variable];

    /// <summary>Links the variables again in the order of their stamps. New ones have none, and come last.</summary>
    public void Rebuild()
    {
        _byStamp.Clear();
        for (int index = 0; index < space.Count; index++)
            _byStamp.Add(_stamps[new Variable(index)], index);
        _byStamp.Sort();

        _newest = End;
        _clock = 0;
        for (int index = 0; index < _byStamp.Count; index++)
            Append(new Variable(_byStamp[index]));
        _byStamp.Release();
        ResetCursor();
    }

    public void ResetCursor() => (_cursor, _cursorStamp) = (_newest, _clock);

    /// <summary>The newest open variable. There must be one.</summary>
    public Variable Next()
    {
        Variable variable = _cursor;
        while (!trail.IsOpen(variable.Positive))
            variable = _links[variable].Older;
        (_cursor, _cursorStamp) = (variable, _stamps[variable]);
        return variable;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unassigned(Variable variable)
    {
        uint stamp = _stamps[variable];
        if (stamp > _cursorStamp)
            (_cursor, _cursorStamp) = (variable, stamp);
    }

    /// <summary>Moves the variables to the front, keeping their order among themselves.</summary>
    public void Bump(ReadOnlySpan<Variable> variables)
    {
        if (_clock > uint.MaxValue - (uint)variables.Length)
            Rebuild();

        _byStamp.Clear();
        foreach (Variable variable in variables)
            _byStamp.Add(_stamps[variable], variable.Index);
        _byStamp.Sort();
        for (int index = 0; index < _byStamp.Count; index++)
            MoveToFront(new Variable(_byStamp[index]));
        ResetCursor();
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void MoveToFront(Variable variable)
    {
        Link link = _links[variable];
        if (link.Newer == End)
            return;

        _links[link.Newer].Older = link.Older;
        if (link.Older != End)
            _links[link.Older].Newer = link.Newer;
        Append(variable);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Append(Variable variable)
    {
        _links[variable] = new Link { Older = _newest, Newer = End };
        if (_newest != End)
            _links[_newest].Newer = variable;
        _newest = variable;
        _stamps[variable] = ++_clock;
    }

    private struct Link
    {
        public Variable Older;
        public Variable Newer;
    }
}
