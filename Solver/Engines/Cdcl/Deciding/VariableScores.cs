using System.Runtime.CompilerServices;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Deciding;

/// <summary>Exponential VSIDS: each conflict bumps by more than the last. Every open variable is in the heap.</summary>
internal sealed class VariableScores(VariableSpace space, Trail trail)
{
    private const double Decay = 0.95;
    private const double Ceiling = 1e150;

    private readonly VariableTable<double> _scores = new(space);
    private readonly ScoreHeap _heap = new(space.Heap);
    private double _increment = 1;

    public double ScoreOf(Variable variable) => _scores[variable];

    /// <summary>Puts every variable in the heap. One never bumped ranks by its place in the queue.</summary>
    public void Rebuild(VariableQueue queue)
    {
        _heap.Reset(space.Count);
        for (int index = space.Count - 1; index >= 0; index--)
        {
            ref double score = ref _scores[new Variable(index)];
            if (score == 0)
                score = queue.StampOf(new Variable(index)) * 1e-200;
            _heap.Insert(index, score);
        }
    }

    /// <summary>The open variable with the highest score. There must be one.</summary>
    public Variable Next()
    {
        while (!trail.IsOpen(new Variable(_heap.Top).Positive))
            _heap.Pop();
        return new Variable(_heap.Top);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Unassigned(Variable variable)
    {
        if (!_heap.Contains(variable.Index))
            _heap.Insert(variable.Index, _scores[variable]);
    }

    public void Bump(ReadOnlySpan<Variable> variables)
    {
        foreach (Variable variable in variables)
        {
            double score = _scores[variable] += _increment;
            if (_heap.Contains(variable.Index))
                _heap.Raise(variable.Index, score);
        }

        _increment *= 1 / Decay;
        if (_increment > Ceiling)
        {
            foreach (ref double score in _scores.Span)
                score *= 1 / Ceiling;
            _heap.Scale(1 / Ceiling);
            _increment *= 1 / Ceiling;
        }
    }
}
