using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// Finds the strongly connected components of the binary implications, by Tarjan's algorithm on a stack.
/// </summary>
internal sealed class EquivalenceFinder(EngineState state)
{
    private const int Done = int.MaxValue;

    private readonly NativeList<int> _lowLinks = new(state.Heap);
    private readonly NativeList<Literal> _representatives = new(state.Heap);
    private readonly NativeList<Literal> _component = new(state.Heap);
    private readonly NativeList<Frame> _frames = new(state.Heap);
    private int _visits;
    private bool _foundAny;

    /// <summary>
    /// The literal that stands for this one's component; its negation stands for the negated component.
    /// </summary>
    public Literal RepresentativeOf(Literal literal) => _representatives[literal.Code];

    /// <summary>Returns whether any component has two literals. The clauses must be tidy.</summary>
    public bool Find()
    {
        int literals = 2 * state.Space.Count;
        _lowLinks.Reset(literals);
        _representatives.Resize(literals);
        _frames.Clear();
        _component.Clear();
        (_visits, _foundAny) = (0, false);
        for (int code = 0; code < literals && !state.IsCancelled; code++)
        {
            if (_lowLinks[code] == 0)
                Enter(new Literal(code));
            while (_frames.Count > 0 && !state.IsCancelled)
                Step();
        }

        state.Statistics.Ticks += literals;
        return _foundAny && !state.IsCancelled;
    }

    public void Release()
    {
        _lowLinks.Release();
        _representatives.Release();
    }

    private void Enter(Literal literal)
    {
        _frames.Add(new Frame { Literal = literal, Visit = _lowLinks[literal.Code] = ++_visits });
        _component.Add(literal);
    }

    private void Step()
    {
        ref Frame frame = ref _frames.Last;
        ref int lowLink = ref _lowLinks[frame.Literal.Code];
        ReadOnlySpan<Watch> watches = state.Watches[~frame.Literal];
        for (; frame.NextWatch < watches.Length; frame.NextWatch++)
        {
            Watch watch = watches[frame.NextWatch];
            if (!watch.IsBinary)
                continue;
            if (_lowLinks[watch.Blocker.Code] == 0)
            {
                Enter(watch.Blocker);
                return;
            }

            lowLink = Math.Min(lowLink, _lowLinks[watch.Blocker.Code]);
        }

        if (lowLink == frame.Visit)
            CloseComponent(frame.Literal);
        _frames.Pop();
    }

    private void CloseComponent(Literal root)
    {
        int start = _component.Count - 1;
        while (_component[start] != root)
            start--;

        Span<Literal> members = _component.Span[start..];
        Literal representative = root;
        foreach (Literal member in members[1..])
        {
            if (Preference(member) < Preference(representative))
                representative = member;
        }

        foreach (Literal member in members)
        {
            _lowLinks[member.Code] = Done;
            _representatives[member.Code] = representative;
        }

        _foundAny |= members.Length > 1;
        _component.Resize(start);
    }

    /// <summary>A frozen variable has to stay anyway, so it is the best representative.</summary>
    private long Preference(Literal literal) =>
        literal.Code + (state.Variables.IsFrozen(literal.Variable) ? 0 : 1L << 32);

    private struct Frame
    {
        public Literal Literal;
        public int Visit;
        public int NextWatch;
    }
}
