using SatCluster.Solver.Engines.Cdcl.Deciding;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Parity;

/// <summary>
/// Gaussian elimination on each connected system of recovered XORs. It adds the contradictions, units and
/// equivalences that fall out, which resolution may need exponentially many steps for, and can set the saved phases to
/// a solution.
/// </summary>
internal sealed class GaussianEliminator(EngineState state)
{
    private const int MinEquations = 3;
    private const int TicksPerSummand = 500;
    private const long MaxWords = 1 << 21;

    private readonly XorFinder _finder = new(state);
    private readonly ParityMatrix _matrix = new(state);
    private ParityProver? _prover;
    private bool _hasDerived;

    /// <summary>Returns whether it derived anything.</summary>
    public bool Run(long tickLimit, Phases? phases)
    {
        _hasDerived = false;
        List<Xor> xors = _finder.Find();
        if (xors.Count < MinEquations)
            return false;

        // Phases help only where the XORs are most of the problem.
        bool setsPhases = 2 * xors.Sum(xor => xor.Clauses.Length) > state.Clauses.IrredundantCount;
        foreach (List<Xor> system in Systems(xors))
        {
            if (system.Count >= MinEquations && state.CanWorkUntil(tickLimit))
                Solve(system, tickLimit, setsPhases ? phases : null);
        }

        _matrix.Release();
        return _hasDerived;
    }

    private Dictionary<int, List<Xor>>.ValueCollection Systems(List<Xor> xors)
    {
        int[] parents = new int[state.Space.Count];
        for (int index = 0; index < parents.Length; index++)
            parents[index] = index;
        foreach (Xor xor in xors)
        {
            foreach (Variable variable in xor.Variables)
                parents[RootOf(variable.Index)] = RootOf(xor.Variables[0].Index);
        }

        Dictionary<int, List<Xor>> systems = [];
        foreach (Xor xor in xors)
        {
            if (!systems.TryAdd(RootOf(xor.Variables[0].Index), [xor]))
                systems[RootOf(xor.Variables[0].Index)].Add(xor);
        }

        return systems.Values;

        int RootOf(int index)
        {
            while (parents[index] != index)
                index = parents[index] = parents[parents[index]];
            return index;
        }
    }

    private void Solve(List<Xor> system, long tickLimit, Phases? phases)
    {
        Dictionary<int, int> columns = [];
        List<Variable> unknowns = [];
        foreach (Xor xor in system)
        {
            foreach (Variable variable in xor.Variables)
            {
                if (columns.TryAdd(variable.Index, unknowns.Count))
                    unknowns.Add(variable);
            }
        }

        if (ParityMatrix.WordsFor(system.Count, unknowns.Count) > MaxWords)
            return;

        _matrix.Reset(system.Count, unknowns.Count);
        for (int row = 0; row < system.Count; row++)
        {
            foreach (Variable variable in system[row].Variables)
                _matrix.Set(row, columns[variable.Index]);
            if (system[row].IsOdd)
                _matrix.SetOdd(row);
        }

        if (!_matrix.TryReduce(tickLimit))
            return;

        // A contradiction makes the other rows, and their proofs, needless.
        for (int pass = 0; pass < 2; pass++)
        {
            for (int row = 0; row < system.Count && !state.IsHalted; row++)
            {
                if (_matrix.NextUnknown(row, 0) < 0 ? pass == 0 : pass == 1 && state.CanWorkUntil(tickLimit))
                    UseRow(row, system, unknowns, phases);
            }
        }
    }

    private void UseRow(int row, List<Xor> system, List<Variable> unknowns, Phases? phases)
    {
        List<Variable> variables = [];
        for (int column = _matrix.NextUnknown(row, 0); column >= 0; column = _matrix.NextUnknown(row, column + 1))
        {
            variables.Add(unknowns[column]);
            if (variables.Count > 2 && phases is null)
                return;
        }

        bool isOdd = _matrix.IsOdd(row);
        if (variables.Count > 0 && phases is not null)
        {
            bool pivotValue = variables.Skip(1).Aggregate(isOdd, (sum, free) => sum ^ phases.SavedOf(free));
            phases.Save(variables[0].WithValue(pivotValue));
        }

        if (variables.Count > 2 || (variables.Count == 0 && !isOdd))
            return;

        // The proof is charged for with or without a log, so that both runs take the same path.
        List<Xor> summands = [];
        foreach (int index in _matrix.SummandsOf(row))
            summands.Add(system[index]);
        state.Statistics.Ticks += TicksPerSummand * summands.Count;
        if (state.Proof.IsOn && !(_prover ??= new ParityProver(state)).TryLoadSum(summands))
            return;

        _hasDerived = true;
        foreach (Literal[] clause in ParityProver.ClausesOf(variables, isOdd))
            state.Clauses.Add(clause, _prover?.Prove(clause) ?? 0);
    }
}
