namespace SatCluster.Solver.Enumeration;

/// <summary>Asks a worker to list or count a region for a while. Doing so twice is harmless.</summary>
/// <param name="Epoch">Unique to this lease. A result counts only if it quotes the worker's current one.</param>
/// <param name="Region">What to list or count.</param>
/// <param name="Ticks">The effort after which to report, roughly.</param>
/// <param name="MostModels">The number of models after which to report.</param>
/// <param name="Share">Whether another worker is idle, so that what is left should come back in two parts.</param>
internal sealed record RegionLease(long Epoch, Region Region, long Ticks, long MostModels, bool Share);
