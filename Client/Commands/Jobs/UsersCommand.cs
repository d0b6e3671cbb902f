using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Commands.Jobs;

internal sealed class UsersCommand : Command
{
    public UsersCommand()
        : base("users", "Manage who may use a cluster. It takes an admin's token in SATCLUSTER_TOKEN")
    {
        var server = new ServerFlags(this, submits: false);
        Subcommands.Add(new AddUser(server));
        Subcommands.Add(new ListUsers(server));
        Subcommands.Add(new RemoveUser(server));
    }

    private static Argument<string> NameOf(Command command)
    {
        var name = new Argument<string>("NAME") { Description = "The user's name" };
        command.Arguments.Add(name);
        return name;
    }

    private sealed class AddUser : ClusterCommand
    {
        private readonly Argument<string> _name;
        private readonly Option<string> _role;

        public AddUser(ServerFlags server)
            : base("add", "Add a user, and print their token, which is not shown again", server)
        {
            _name = NameOf(this);
            _role = this.Valued("--role", "admin|user|viewer", "What they may do [default: user]");
        }

        protected override async Task<int> RunAsync(
            ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
        {
            UserRole role = parsed.Has(_role) ? parsed.Choice<UserRole>(_role) : UserRole.User;
            report.Added(await cluster.AddUserAsync(parsed.GetRequiredValue(_name), role, stop));
            return ExitCodes.Success;
        }
    }

    private sealed class ListUsers(ServerFlags server) : ClusterCommand("list", "List the users", server)
    {
        protected override async Task<int> RunAsync(
            ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
        {
            await foreach (UserInfo user in cluster.ListUsersAsync(stop))
                report.Line(user);
            return ExitCodes.Success;
        }
    }

    private sealed class RemoveUser : ClusterCommand
    {
        private readonly Argument<string> _name;

        public RemoveUser(ServerFlags server)
            : base("remove", "Revoke a user's token, and end their open pages. Their jobs stay", server) =>
            _name = NameOf(this);

        protected override async Task<int> RunAsync(
            ParseResult parsed, ClusterClient cluster, ClusterReport report, CancellationToken stop)
        {
            await cluster.RemoveUserAsync(parsed.GetRequiredValue(_name), stop);
            return ExitCodes.Success;
        }
    }
}
