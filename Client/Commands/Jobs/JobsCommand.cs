using System.CommandLine;
using SatCluster.Client.Arguments;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class JobsCommand : Command
{
    public JobsCommand()
        : base("jobs", "Look after the jobs and batches on a cluster")
    {
        var server = new ServerFlags(this, submits: false);
        Subcommands.Add(new ListCommand(server));
        Subcommands.Add(new ShowCommand(server));
        Subcommands.Add(new CancelCommand(server));
        Subcommands.Add(new PauseCommand(server));
        Subcommands.Add(new ResumeCommand(server));
        Subcommands.Add(new RerunCommand(server));
        Subcommands.Add(new DeleteCommand(server));
        Subcommands.Add(new PriorityCommand(server));
        Subcommands.Add(new ResultsCommand(server));
        Subcommands.Add(new CubesCommand(server));
    }
}
