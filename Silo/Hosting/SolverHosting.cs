using Microsoft.Extensions.DependencyInjection;
using Orleans.Serialization;
using SatCluster.Grains.Jobs;
using SatCluster.Grains.Threads;

namespace SatCluster.Silo.Hosting;

/// <summary>What the solver's grains need of any silo.</summary>
internal static class SolverHosting
{
    /// <param name="silo">The silo to set up.</param>
    /// <param name="workers">The solving threads that all its jobs share.</param>
    public static ISiloBuilder AddSolver(this ISiloBuilder silo, int workers)
    {
        silo.Services.AddSingleton(_ => new SolverPool(workers));
        silo.Services.AddSingleton<LocalSites>();

        // A caller catches our exceptions by type, on whichever machine they were thrown.
        return silo.Configure<ExceptionSerializationOptions>(
            options => options.SupportedNamespacePrefixes.Add("SatCluster."));
    }
}
