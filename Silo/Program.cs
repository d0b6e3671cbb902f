using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Serving;

namespace SatCluster.Silo;

internal static class Program
{
    private static int Main(string[] arguments)
    {
        try
        {
            ParseResult parsed = new ServeCommand { new HelpOption() }.Parse(arguments);
            return parsed is { Action: not HelpAction, Errors: [var mistake, ..] }
                ? throw new UsageException(mistake.Message)
                : ((SynchronousCommandLineAction)parsed.Action!).Invoke(parsed);
        }
        catch (Exception exception)
        {
            Messages.Error(Failures.Describe(exception));
            return 1;
        }
    }
}
