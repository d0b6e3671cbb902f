using System.Diagnostics;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;

namespace SatCluster.Solver.Jobs;

/// <summary>What one worker would need to close all of a formula's cubes, judged from random samples.</summary>
/// <param name="Samples">How many were taken.</param>
/// <param name="Cubes">The estimated number of cubes.</param>
/// <param name="Ticks">Their estimated cost.</param>
/// <param name="Seconds">That cost at the speed of this machine.</param>
/// <param name="RelativeError">The standard error of the cost, as a part of it.</param>
/// <param name="FoundModel">Whether a sample met a model, so that a job would not have to close all cubes.</param>
internal sealed record CostEstimate(
    int Samples, double Cubes, double Ticks, double Seconds, double RelativeError, bool FoundModel)
{
    /// <summary>Preprocesses as a job would, and samples until there are enough or the time is up.</summary>
    public static CostEstimate Of(
        ClauseSet formula, int mostSamples, TimeSpan mostTime, int seed, CancellationToken cancellation)
    {
        var engine = new EngineOptions { Seed = seed };
        ClauseSet clauses = Preprocessor.Run(formula, [], engine, new MemoryBudget(), log: null, cancellation).Clauses;
        var problem = new SearchProblem(clauses, [], 0, engine, Pacing.For(clauses)) { Procedure = Engine.Auto };
        using var sampler = new CubeSampler(problem, cancellation);
        var clock = Stopwatch.StartNew();
        List<(double Ticks, double Cubes)> samples = [];
        do
        {
            samples.Add(sampler.Sample(cancellation));
        }
        while (samples.Count < mostSamples && clock.Elapsed < mostTime);

        double ticks = samples.Average(sample => sample.Ticks);
        double variance = samples.Sum(sample => Math.Pow((sample.Ticks / Math.Max(ticks, 1)) - 1, 2));
        return new CostEstimate(
            samples.Count,
            samples.Average(sample => sample.Cubes),
            ticks,
            ticks * clock.Elapsed.TotalSeconds / Math.Max(1, sampler.Ticks),
            samples.Count == 1 ? 1 : ticks < 1 ? 0 : Math.Sqrt(variance / (samples.Count - 1) / samples.Count),
            sampler.FoundModel);
    }
}
