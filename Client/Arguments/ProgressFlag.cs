using System.CommandLine;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Arguments;

internal sealed class ProgressFlag(Command command)
{
    private readonly Option<string> _flag =
        command.Valued("--progress", "S", "Print a line of progress on standard error every S seconds, as for a log");

    public TimeSpan? From(ParseResult parsed) => parsed.Duration(_flag) switch
    {
        { TotalSeconds: < 0.1 or > 86_400 } => throw new UsageException("--progress takes from 0.1 to 86400 seconds"),
        var interval => interval,
    };
}
