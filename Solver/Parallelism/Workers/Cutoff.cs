using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// The number of open variables at which a cube is conquered and no longer split. It follows the measured costs: a
/// cube dearer than the target lowers it and a cheaper one raises it, in steps that shrink as the cubes add up.
/// </summary>
internal sealed class Cutoff(Pacing pacing)
{
    private const int TargetsPerBudget = 16;
    private const double FirstConquests = 8;
    private const double LeastGain = 0.06;
    private const int MostLevelsAhead = 30;
    private const double ConquestsBeforeGrowth = 12;
    private const double MostGrowth = 6;

    private double _openVariables = double.PositiveInfinity;
    private long _conquests;
    private long _splits;
    private long _splitTicks;
    private long _variablesSet;

    /// <summary>
    /// What a conquest may cost before the cube is split after all. Until one succeeds every cube gets a brief try, so
    /// that the cut-off is found from below, where mistakes are cheap.
    /// </summary>
    public long Budget => IsUnknown ? Target / 4 : TargetsPerBudget * Target;

    private long Target => pacing.Cube + (long)(Growth * pacing.SplitsPerCube * _splitTicks / Math.Max(1, _splits));

    /// <summary>Small cubes divide a short job evenly, and larger ones are cheaper in all.</summary>
    private double Growth => Math.Clamp(Math.Sqrt(_conquests / ConquestsBeforeGrowth), 1, MostGrowth);

    /// <summary>The variables that one level of the tree sets.</summary>
    private double Level => (_variablesSet + 1.0) / (_splits + 1);

    public bool IsUnknown => _conquests == 0;

    public bool Conquers(int openVariables) => openVariables <= _openVariables;

    public void NoteSplit(long ticks, int variablesSet) =>
        (_splits, _splitTicks, _variablesSet) = (_splits + 1, _splitTicks + ticks, _variablesSet + variablesSet);

    public void NoteConquest(int openVariables, long ticks, bool isFinished)
    {
        if (IsUnknown && !isFinished)
            return;

        double excess = Math.Clamp(((double)ticks / Target) - 1, -1, 3);
        double gain = Math.Max(LeastGain, Math.Min(1, FirstConquests / ++_conquests));

        // A cut-off far above the cubes that occur would take long to come back. A tighter bound would let one cube
        // that propagation has shrunk pull it down.
        double highest = openVariables + (_conquests == 1 ? 0 : MostLevelsAhead * Level);
        _openVariables = Math.Min(_openVariables, highest) - (gain * excess * Level);
    }
}
