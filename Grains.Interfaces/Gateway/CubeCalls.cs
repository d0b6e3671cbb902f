using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.GivenCubes;

namespace SatCluster.Grains.Interfaces.Gateway;

/// <summary>The caller's side of fetching what is left of a job.</summary>
internal static class CubeCalls
{
    /// <summary>
    /// The formula as read, and the cubes that its latest checkpoint leaves open: in the user's numbers, and each after
    /// the job's assumptions. Before the first split that is one cube, and after a refutation none.
    /// </summary>
    public static async Task<(Formula Formula, int[][] Cubes)> GetOpenCubesAsync(
        this IGatewayGrain gateway, string id, CancellationToken cancellation = default)
    {
        byte[]? checkpoint = await gateway.ReadCheckpoint(id).WaitAsync(cancellation).ConfigureAwait(false);
        JobDetail detail = await gateway.GetJobDetail(id).WaitAsync(cancellation).ConfigureAwait(false);
        var chunks = new List<byte[]>();
        for (int index = 0; index < Math.Max(1, detail.Formula.Chunks); index++)
            chunks.Add(await gateway.ReadFormula(id, index).WaitAsync(cancellation).ConfigureAwait(false));

        Formula formula = PackedFormula.Unpack(chunks, cancellation);
        return (formula, detail.Job.Status == JobStatus.Unsat ? [] : Open(detail.Job, formula));

        int[][] Open(JobView job, Formula read)
        {
            // A confined search has selectors of its own. Leaving one out only widens a cube.
            IReadOnlyList<int> assumed = job.Spec.Options.Assumptions;
            int variables = assumed.Select(Math.Abs).Append(read.VariableCount).Max();
            Formula posed = job.Spec.Options.CubesOnly && read.CubeCount > 0
                ? CubeConfinement.Confine(read, variables, cancellation)
                : read;
            return [.. OpenCubes.Of(checkpoint, posed.Names)
                .Select(int[] (cube) => [.. assumed, .. cube.Where(literal => Math.Abs(literal) <= variables)])];
        }
    }
}
