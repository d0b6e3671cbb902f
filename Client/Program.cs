using SatCluster.Client.Commands;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        try
        {
            // Loading the argument parser takes longer than solving a small formula, and here it has nothing to do.
            return arguments is ["solve", var file and ("-" or [not '-', ..])]
                ? new SolveRun(file, ReadOptions.Default, SolveOptions.Default).PrintLines()
                : CommandTree.Run(arguments);
        }
        catch (Exception exception)
        {
            Messages.Error(Failures.Describe(exception));
            return ExitCodes.Error;
        }
    }
}
