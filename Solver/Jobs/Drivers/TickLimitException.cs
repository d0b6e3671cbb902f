namespace SatCluster.Solver.Jobs.Drivers;

/// <summary>A simulated search has passed <see cref="SolveOptions.MaxTicks"/>, decided or not.</summary>
internal sealed class TickLimitException() : Exception("the limit in ticks was reached");
