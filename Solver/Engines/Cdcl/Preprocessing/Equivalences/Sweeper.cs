using SatCluster.Solver.Engines.Cdcl.Preprocessing.Indexing;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Equivalences;

/// <summary>
/// SAT sweeping (Biere et al., 2024): gives the clauses around a variable to a local solver and asks it for units and
/// equivalences. Literals that no model of that neighbourhood has told apart are the candidates.
/// </summary>
internal sealed class Sweeper
{
    private const int MaxClauseSize = 30;

    private readonly EngineState _state;
    private readonly OccurrenceLists _occurrences;
    private readonly EquivalenceMerger _merger;
    private readonly LocalSolver _solver;
    private readonly VariableTable<bool> _isSwept;
    private readonly NativeList<Variable> _schedule;
    private readonly NativeList<Variable> _expanded;
    private readonly NativeList<Literal> _units;
    private readonly LiteralClasses _classes;
    private readonly RankedList _ranked;
    private int _completedPasses;

    public Sweeper(EngineState state)
    {
        _state = state;
        _occurrences = new OccurrenceLists(state);
        _merger = new EquivalenceMerger(state, _occurrences);
        _solver = _merger.Solver;
        _isSwept = new VariableTable<bool>(state.Space);
        _schedule = new NativeList<Variable>(state.Heap);
        _expanded = new NativeList<Variable>(state.Heap);
        _units = new NativeList<Literal>(state.Heap);
        _ranked = new RankedList(state.Heap);
        _classes = new LiteralClasses(state.Heap);
    }

    private int Finds => _merger.Merges + _state.Trail.Count;

    /// <summary>Returns whether it found enough to be worth its cost. Leaves the clauses unwatched.</summary>
    public bool Run(long tickLimit)
    {
        if (!_occurrences.Connect())
            return false;

        _merger.Reset();
        Schedule();
        int swept = 0;

        // A round that has found nothing after a third of its budget ends there.
        long trialLimit = tickLimit - ((tickLimit - _state.Statistics.Ticks) * 2 / 3);
        for (; _schedule.Count > 0 && _state.CanWorkUntil(Finds > 0 ? tickLimit : trialLimit); swept++)
        {
            Variable variable = _schedule.Pop();
            if (_merger.IsLive(variable) && !_isSwept[variable])
                SweepAround(variable, tickLimit);
        }

        if (_schedule.Count == 0)
        {
            _completedPasses++;
            _isSwept.Clear();
        }

        return 1000 * Finds > swept;
    }

    /// <summary>
    /// Variables with few clauses first: their neighbourhoods are the cheapest. Each worker begins at its own place.
    /// </summary>
    private void Schedule()
    {
        _ranked.Clear();
        for (var variable = new Variable(0); variable.Index < _state.Space.Count; variable = new(variable.Index + 1))
        {
            int positive = _occurrences[variable.Positive].Length, negative = _occurrences[variable.Negative].Length;
            if (!_isSwept[variable] && positive > 0 && negative > 0)
                _ranked.Add((uint)(positive + negative), variable.Index);
        }

        _ranked.Sort();
        _schedule.Clear();
        int start = _state.Options.StartAmong(_ranked.Count);
        for (int index = _ranked.Count - 1; index >= 0; index--)
            _schedule.Add(new Variable(_ranked[(start + index) % _ranked.Count]));
    }

    private void SweepAround(Variable centre, long tickLimit)
    {
        _isSwept[centre] = true;
        LoadNeighbourhood(centre);
        _solver.RandomizePhases();
        Verdict verdict = _solver.Falsify([], tickLimit, out long id);
        if (verdict == Verdict.Unsatisfiable)
            _state.Clauses.Refute(id);
        if (verdict != Verdict.Satisfiable)
            return;

        _units.Clear();
        foreach (Variable variable in _solver.Variables)
        {
            if (_merger.IsLive(variable) && !_solver.CanFlip(variable))
                _units.Add(variable.WithValue(_solver.IsTrue(variable.Positive)));
        }

        _classes.Reset(_units.Span);
        FindUnits(tickLimit);
        FindEquivalences(tickLimit);
    }

    /// <summary>Breadth first. The limits widen each time that all variables have been swept.</summary>
    private void LoadNeighbourhood(Variable centre)
    {
        int growth = Math.Min(_completedPasses, 5), clausesLeft = 1024 << growth, maxVariables = 256 << growth;
        _solver.Clear();
        _expanded.Clear();
        Expand(centre, ref clausesLeft);
        for (int depth = 1, next = 0; depth < Math.Min(2 + growth, 3); depth++)
        {
            for (int end = _solver.Variables.Length; next < end && _solver.Variables.Length < maxVariables; next++)
                Expand(_solver.Variables[next], ref clausesLeft);
        }

        foreach (Variable variable in _expanded)
            _state.Marks[variable.Positive] = false;
        for (int index = 0; index < _solver.Variables.Length; index++)
        {
            Literal literal = _solver.Variables[index].Positive;
            if (!_state.Trail.IsOpen(literal))
                _solver.Add([_state.Trail.IsTrue(literal) ? literal : ~literal], UnitIdOf(literal));
        }
    }

    private long UnitIdOf(Literal literal) => _state.Proof.UnitIdOf(_state.Variables.ToOuter(literal).Variable);

    private void Expand(Variable variable, ref int clausesLeft)
    {
        if (_state.Marks[variable.Positive] || !_merger.IsLive(variable))
            return;

        for (int sign = 0; sign < 2; sign++)
        {
            foreach (Watch entry in _occurrences[variable.WithValue(sign == 0)])
            {
                if (clausesLeft == 0)
                    break;
                _state.Statistics.Ticks++;
                if (!IsNew(_state.Arena[entry.Clause]))
                    continue;
                _merger.Load(entry.Clause);
                clausesLeft--;
            }
        }

        _state.Marks[variable.Positive] = true;
        _expanded.Add(variable);
    }

    /// <summary>A clause with an expanded variable was loaded with that variable's clauses.</summary>
    private bool IsNew(Clause clause)
    {
        if (clause.IsGarbage || clause.Size > MaxClauseSize)
            return false;

        foreach (Literal literal in clause.Literals)
        {
            if (_state.Marks[literal.Variable.Positive] || _state.Trail.IsTrue(literal))
                return false;
        }

        return true;
    }

    private void FindUnits(long tickLimit)
    {
        while (_units.Count > 0 && _state.CanWorkUntil(tickLimit))
        {
            Literal candidate = _units.Pop();
            _solver.RandomizePhases();
            Verdict verdict = _solver.Falsify([candidate], tickLimit, out long id);
            if (verdict == Verdict.Unsatisfiable)
                _state.Clauses.Add([candidate], id);
            else if (verdict == Verdict.Satisfiable)
                RefineByModel();
        }
    }

    private void FindEquivalences(long tickLimit)
    {
        while (_state.CanWorkUntil(tickLimit) && _classes.TryPeekPair(out Literal first, out Literal second))
        {
            if (!_merger.IsLive(first.Variable) || !_merger.IsLive(second.Variable))
            {
                _classes.DropFromPair(_merger.IsLive(first.Variable) ? second : first);
                continue;
            }

            _solver.RandomizePhases();
            Verdict verdict = _merger.TryMerge(first, second, tickLimit);
            if (verdict == Verdict.Satisfiable)
            {
                RefineByModel();
            }
            else if (verdict == Verdict.Unsatisfiable)
            {
                // What lies above the merged literals may match now.
                _isSwept[_merger.Survivor.Variable] = false;
                _schedule.Add(_merger.Survivor.Variable);
            }
        }
    }

    private void RefineByModel()
    {
        int kept = 0;
        foreach (Literal candidate in _units)
        {
            if (_solver.IsTrue(candidate))
                _units[kept++] = candidate;
        }

        _units.Resize(kept);
        _classes.Split(_solver);
    }
}
