using System.CommandLine;
using SatCluster.Benchmark.Figures;

namespace SatCluster.Benchmark;

internal static class Program
{
    private static Task<int> Main(string[] args) =>
        new RootCommand("Measures SatCluster beside the solvers on PATH, and checks every answer.")
        {
            new RaceFigure(),
            new TechniquesFigure(),
            new BatchFigure(),
            new BaselineFigure(),
            new ReadFigure(),
            new MemoryFigure(),
            new StartupFigure(),
            new ClassesFigure(),
            new CubesFigure(),
            new ScalingFigure(),
            new MessagesFigure(),
            new PurlFigure(),
            new Horn2SatFigure(),
            new StopFigure(),
            new ProofsFigure(),
            new CertifyFigure(),
            new ResumesFigure(),
            new ListingFigure(),
            new CountsFigure(),
            new SilosFigure(),
            new QueueFigure(),
            new DashboardFigure(),
        }.Parse(args).InvokeAsync();
}
