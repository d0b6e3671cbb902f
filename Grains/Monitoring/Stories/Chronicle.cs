using System.Diagnostics;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Grains.Monitoring.Telemetry;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Grains.Monitoring.Stories;

/// <summary>
/// Writes one run's part of a job's story. The job's thread notes the phases, and the node's turn does the rest.
/// </summary>
internal sealed class Chronicle(JobTrace trace) : IPhaseObserver
{
    public const int MostPhases = 64;

    // A tiny job has a dozen phases that are shorter, and their spans would flood the exporter.
    private const double ShortestSpan = 0.001;

    private readonly Lock _lock = new();
    private readonly List<JobPhase> _phases = [];
    private long _start;
    private double _before;
    private bool _isUnderWay;

    /// <summary>The story of earlier runs.</summary>
    public JobStory Earlier { get; private set; } = JobStory.Empty;

    public VariableNames Names { get; private set; } = VariableNames.Identity(0);

    public SearchRecord? Search { get; set; }

    /// <summary>On the job's clock.</summary>
    public double Now => _before + Stopwatch.GetElapsedTime(_start).TotalSeconds;

    /// <summary>The job has its thread, after so many seconds in earlier runs.</summary>
    public void Start(double before)
    {
        (_start, _before) = (Stopwatch.GetTimestamp(), before);
        Begin("load");
    }

    public void NoteLoaded(Formula formula, JobStory? earlier)
    {
        Names = formula.Names;
        if (earlier is { Phases: [.., var last] })
        {
            lock (_lock)
            {
                // The story's clock also counts loading, which the job's row does not.
                _before = Math.Max(_before, last.Start + last.Seconds);
                _phases[0] = _phases[0] with { Start = _before };
                Earlier = earlier;
            }
        }
        else
        {
            NoteLeft(formula.Names.Count, formula.Clauses.Count, formula.Clauses.LiteralCount);
        }
    }

    public void Begin(string phase)
    {
        lock (_lock)
        {
            double now = EndPhase();
            _phases.Add(new JobPhase(phase, now, 0, Left: null));
            _isUnderWay = true;
        }
    }

    public void NoteLeft(int variables, int clauses, long literals)
    {
        lock (_lock)
            _phases[^1] = _phases[^1] with { Left = new FormulaSize(variables, clauses, literals) };
    }

    public void End()
    {
        lock (_lock)
            EndPhase();
    }

    /// <param name="isLive">False for a story to store, in which no worker has a cube.</param>
    public JobStory Tell(bool isLive)
    {
        JobStory story = Search?.Tell(isLive) ?? Earlier;
        lock (_lock)
        {
            JobPhase[] phases = [.. Earlier.Phases, .. _phases];
            if (_isUnderWay)
                phases[^1] = phases[^1] with { Seconds = Now - phases[^1].Start };

            // Of a job that was resumed very often, the middle runs go.
            const int Half = MostPhases / 2;
            if (phases.Length > MostPhases)
                phases = [.. phases[..Half], .. phases[^Half..]];
            return story with { Phases = phases };
        }
    }

    /// <summary>Returns the time.</summary>
    private double EndPhase()
    {
        double now = Now;
        if (!_isUnderWay)
            return now;

        _isUnderWay = false;
        JobPhase phase = _phases[^1] = _phases[^1] with { Seconds = now - _phases[^1].Start };
        if (trace.IsRecorded && phase.Seconds >= ShortestSpan)
        {
            trace.Note(
                phase.Name,
                phase.Seconds,
                ("satcluster.left.variables", phase.Left?.Variables),
                ("satcluster.left.clauses", phase.Left?.Clauses));
        }

        return now;
    }
}
