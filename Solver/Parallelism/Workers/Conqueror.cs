using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Decides for each new cube whether to conquer it and with which engine, and measures the conquest under way. One by
/// lookahead is the subtree under its cube, searched to the leaves.
/// </summary>
internal sealed class Conqueror(ConquerorChoice choice, Pacing pacing)
{
    private readonly Cutoff _cutoff = new(pacing);
    private (Engine Engine, int Depth, int OpenVariables, long Start)? _current;

    public bool IsBusy => _current is not null;

    /// <summary>False while a cube is solved whole on the heuristic's word.</summary>
    public bool MayBeSplit => _current is null || Deadline != long.MaxValue;

    public bool UsesCdcl => _current?.Engine == Engine.Cdcl;

    /// <summary>The tick count at which the conquest under way has overrun its budget.</summary>
    public long Deadline { get; private set; } = long.MaxValue;

    public void Consider(int depth, int openVariables, long now)
    {
        if (_current is null && _cutoff.Conquers(openVariables))
            (_current, Deadline) = ((choice.Next, depth, openVariables, now), now + _cutoff.Budget);
    }

    /// <summary>Conquers a cube that is not to be split, with no budget.</summary>
    public void Finish(int depth, int openVariables, long now) =>
        _current = (choice.Favourite, depth, openVariables, now);

    public void NoteSplit(long ticks, int variablesSet)
    {
        if (_current is null || _cutoff.IsUnknown)
            _cutoff.NoteSplit(ticks, variablesSet);
    }

    /// <summary>
    /// A cube that lookahead refutes above the cut-off raises it. Otherwise the cut-off could sink below every leaf,
    /// and with no conquest to measure it would never come back.
    /// </summary>
    public void NoteLeaf(int openVariables)
    {
        if (_current is null)
            _cutoff.NoteConquest(openVariables, ticks: 0, isFinished: true);
    }

    public void NoteClosed(int depth, long now)
    {
        if (depth <= _current?.Depth)
            End(now, isFinished: true);
    }

    public void NoteOverrun(long now) => End(now, isFinished: false);

    /// <summary>Drops the conquest under way, with nothing learnt from it.</summary>
    public void Abandon() => (_current, Deadline) = (null, long.MaxValue);

    private void End(long now, bool isFinished)
    {
        (Engine engine, _, int openVariables, long start) = _current!.Value;
        if (engine == choice.Favourite)
            _cutoff.NoteConquest(openVariables, now - start, isFinished);
        choice.NoteConquest(engine, now - start, isFinished);
        Abandon();
    }
}
