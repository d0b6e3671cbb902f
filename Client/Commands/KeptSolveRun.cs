using SatCluster.Client.Terminal;
using SatCluster.Silo.Hosting;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Workbench.Batches;

namespace SatCluster.Client.Commands;

/// <summary>A run of <c>solve --data</c>, which takes a silo: it reuses an answer, or goes on with kept work.</summary>
internal sealed class KeptSolveRun(
    string folder, string file, ReadOptions reading, SolveOptions options, CubesFile? cubes)
    : SolveRun(file, reading, options, cubes), IDisposable
{
    private readonly DataFolder _store = new(folder);

    // It starts while the formula is read.
    private readonly EmbeddedSilo _silo = new(options.Deterministic ? 1 : options.Workers);
    private string? _reusedFrom;

    protected override bool NeedsHash => true;

    public void Dispose()
    {
        _silo.DisposeAsync().AsTask().GetAwaiter().GetResult();
        _store.Dispose();
    }

    protected override SolveResult Solve(Formula formula, ProgressLine progress, CancellationToken stop)
    {
        // A stored answer has no cubes to log.
        if (Options.CubeLog is null && _store.Reuse(RowOf(null).Id!, formula, Options, stop) is { } stored)
        {
            _reusedFrom = stored.Version;
            return stored.Result;
        }

        LocalJob work = _store.WorkOf(Hash!, Options, Reading) with { Progress = progress };
        SolveResult result = _silo.Queue.SolveAsync("", formula, Remaining, stop, work).GetAwaiter().GetResult();
        _store.Save([RowOf(result)], Options);
        return result;
    }

    protected override ResultRow RowOf(SolveResult? result) => _reusedFrom is null
        ? base.RowOf(result)
        : base.RowOf(result) with { Seconds = result!.Elapsed.TotalSeconds, Version = _reusedFrom, Reused = true };
}
