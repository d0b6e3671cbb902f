using SatCluster.Solver.Enumeration.Backtracking;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Enumeration.Counting;

/// <summary>
/// The variables that lately had only one possible value when they were split. While unassigned, such a variable
/// holds together components that are really independent, so it is probed before each split and branched on early.
/// </summary>
internal sealed class ProbeCandidates(int variableCount, PathTrail trail)
{
    private const int Bump = 30;
    private const int BumpsPerHalving = 1024;

    /// <summary>The probes in a row that may find nothing before a variable is cleared.</summary>
    private const byte Tries = 100;

    private readonly int[] _activity = new int[variableCount];
    private readonly byte[] _triesLeft = new byte[variableCount];
    private long _bumps;

    public int ActivityOf(int variable) => _activity[variable];

    public void Add(Variable variable)
    {
        _triesLeft[variable.Index] = Tries;
        _activity[variable.Index] += Bump;
        if (++_bumps % BumpsPerHalving != 0)
            return;

        foreach (ref int activity in _activity.AsSpan())
            activity >>= 1;
    }

    /// <summary>
    /// Decides each candidate whose other value fails by propagation. As decisions they are part of any cube that is
    /// handed on, so the next worker finds the same components.
    /// </summary>
    public void Probe(ReadOnlySpan<Variable> scope, bool[] witness, CancellationToken cancellation)
    {
        foreach (Variable variable in scope)
        {
            if (_triesLeft[variable.Index] == 0 || trail.IsAssigned(variable))
                continue;

            cancellation.ThrowIfCancellationRequested();
            Literal possible = variable.WithValue(witness[variable.Index]);
            bool isImplied = !trail.Decide(~possible);
            trail.Backtrack(trail.Level - 1);
            _triesLeft[variable.Index] = isImplied ? Tries : (byte)(_triesLeft[variable.Index] - 1);
            if (isImplied)
                trail.Decide(possible);
        }
    }
}
