namespace SatCluster.Solver.Splitting;

/// <summary>
/// The number of open variables at which a cube is conquered and no longer split. It follows the measured costs: a
/// cube dearer than the target lowers it and a cheaper one raises it, in steps that shrink as the cubes add up.
/// </summary>
internal sealed class Cutoff(Pacing pacing)
{
    private const int TargetsPerBudget = 16;
    private const double LeastGain = 0.03;

    private double _openVariables = double.PositiveInfinity;
    private long _conquests;
    private long _splits;
    private long _splitTicks;
    private long _variablesSet;

    /// <summary>What a conquest may cost before the cube is split after all.</summary>
    public long Budget => TargetsPerBudget * Target;

    private long Target => pacing.Cube + (pacing.SplitsPerCube * _splitTicks / Math.Max(1, _splits));

    /// <summary>The variables that one level of the tree sets.</summary>
    private double Level => (_variablesSet + 1.0) / (_splits + 1);

    public bool Conquers(int openVariables) => openVariables <= _openVariables;

    public void NoteSplit(long ticks, int variablesSet) =>
        (_splits, _splitTicks, _variablesSet) = (_splits + 1, _splitTicks + ticks, _variablesSet + variablesSet);

    public void NoteConquest(int openVariables, long ticks)
    {
        // The logarithm's mean ignores the many trivial cubes too little, so the cost counts as it is.
        double excess = Math.Clamp(((double)ticks / Target) - 1, -1, 3);
        double gain = Math.Max(LeastGain, 4 / (4 + Math.Sqrt(_conquests++) * 4));

        // A cut-off far above the cubes that occur would take long to come back.
        double from = Math.Min(_openVariables, openVariables + (8 * Level));
        if (double.IsInfinity(_openVariables))
            from = openVariables;
        _openVariables = from - (gain * excess * Level);
    }
}
