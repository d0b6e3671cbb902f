using SatCluster.Solver.Cdcl;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Preprocessing;

/// <summary>
/// Counts the paths of three steps between two variables, where a step is a shared clause. Breaking ties by it makes
/// variable addition group literals as the encoding does, even after shuffling (Haberlandt, Green and Heule, 2023).
/// </summary>
internal sealed class Closeness(EngineState state)
{
    private const int MaxListLength = 100;

    private readonly VariableTable<Paths> _paths = new(state.Space);
    private readonly NativeList<Variable> _reached = new(state.Heap);

    /// <summary>Must come between questions about different sources, and before variables are renumbered.</summary>
    public void Forget()
    {
        foreach (Variable variable in _reached)
            _paths[variable] = default;
        _reached.Clear();
    }

    /// <summary>The watch lists must hold occurrences.</summary>
    public float Between(Literal source, Literal target)
    {
        if (_reached.Count == 0)
        {
            Visit(source.Variable, Step.First, 1);
            for (int index = 0, neighbours = _reached.Count; index < neighbours; index++)
                Visit(_reached[index], Step.Second, _paths[_reached[index]].OfOneStep);
        }

        if (_paths[target.Variable].OfThreeSteps == 0)
        {
            Reach(target.Variable);
            _paths[target.Variable].OfThreeSteps = 1 + Visit(target.Variable, Step.Third, 0);
        }

        return _paths[target.Variable].OfThreeSteps;
    }

    /// <summary>Spreads the weight to the variable's neighbours, or in the last step gathers theirs.</summary>
    private float Visit(Variable variable, Step step, float weight)
    {
        float gathered = 0;
        for (int sign = 0; sign < 2; sign++)
        {
            ReadOnlySpan<Watch> entries = state.Watches[variable.WithValue(sign == 0)];
            foreach (Watch entry in entries[..Math.Min(entries.Length, MaxListLength)])
            {
                Clause clause = state.Arena[entry.Clause];
                state.Statistics.Ticks++;
                foreach (Literal literal in clause.IsGarbage ? [] : clause.Literals)
                {
                    if (literal.Variable == variable)
                        continue;
                    if (step == Step.Third)
                        gathered += _paths[literal.Variable].OfTwoSteps;
                    else if (step == Step.Second)
                        Reach(literal.Variable).OfTwoSteps += weight;
                    else
                        Reach(literal.Variable).OfOneStep += weight;
                }
            }
        }

        return gathered;
    }

    private ref Paths Reach(Variable variable)
    {
        ref Paths paths = ref _paths[variable];
        if (paths is { OfOneStep: 0, OfTwoSteps: 0, OfThreeSteps: 0 })
            _reached.Add(variable);
        return ref paths;
    }

    private enum Step
    {
        First,
        Second,
        Third,
    }

    private struct Paths
    {
        public float OfOneStep;
        public float OfTwoSteps;
        public float OfThreeSteps;
    }
}
