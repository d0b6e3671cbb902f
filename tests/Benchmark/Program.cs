using System.CommandLine;
using SatCluster.Benchmark.Figures;

var root = new RootCommand("Measures SatCluster beside the solvers on PATH, and checks every answer.")
{
    new RaceFigure(),
    new TechniquesFigure(),
    new BatchFigure(),
    new ReadFigure(),
    new MemoryFigure(),
    new StartupFigure(),
    new ClassesFigure(),
    new StopFigure(),
    new ProofsFigure(),
    new CertifyFigure(),
};
return await root.Parse(args).InvokeAsync();
