using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Experiments.Plans;
using SatCluster.Client.Experiments.Reports;
using SatCluster.Client.Experiments.Running;
using SatCluster.Remote;
using SatCluster.Silo.Batches.Inputs;
using SatCluster.Silo.CommandLine;

namespace SatCluster.Client.Experiments;

/// <summary>Every command is built at start-up, so the constructor only declares options.</summary>
internal sealed class ExperimentCommand : Command
{
    private readonly Argument<string> _plan = new("PLAN")
    {
        Description = "A JSON file that names formulas, configurations, worker counts and seeds",
    };

    private readonly Option<string> _out;
    private readonly Option<string> _parallel;
    private readonly ServerFlags _server;

    public ExperimentCommand()
        : base("experiment", "Run a plan and write a report. Exits 0, or 1 if runs disagree, fail or are left to do")
    {
        Arguments.Add(_plan);
        _out = this.Valued("--out", "DIR", "Keep the results there, and resume from them [default: NAME-results]");
        _parallel = this.Valued("--parallel", "N", "Runs at a time [default: 1, or a simulated one for each core]");
        _server = new ServerFlags(this, submits: true);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        using var signal = new StopSignal();
        string path = parsed.GetRequiredValue(_plan);
        string name = Path.GetFileNameWithoutExtension(path == InputPath.StandardInput ? "experiment" : path);
        var output = new OutputFolder(parsed.Folder(_out) ?? $"{name}-results");
        int? parallel = (int?)parsed.Integer(_parallel, 1, Experiment.MostParallel);
        using ClusterClient? client = _server.IsGiven(parsed) ? _server.Connect(parsed, Messages.Warning) : null;
        Plan plan = PlanReader.Read(path, output.Generated, onCluster: client is not null, signal.Token);
        Venue? cluster = client is null ? null : Visit(client, plan, parsed, signal.Token);
        return new Experiment(plan, output, cluster, parallel).Run(signal.Token);
    }

    private Venue Visit(ClusterClient client, Plan plan, ParseResult parsed, CancellationToken stop)
    {
        var cluster = new Venue(
            client,
            client.GetClusterAsync(stop).GetAwaiter().GetResult(),
            (solving, reading) => _server.ExactJobFrom(parsed, solving, reading, proof: false));
        foreach (Configuration configuration in plan.Configurations.Where(each => each.Baseline is null))
        {
            try
            {
                cluster.JobOf(configuration.Solving, configuration.Reading);
            }
            catch (Exception mistake) when (mistake is UsageException or ClusterException)
            {
                throw new UsageException($"the configuration {configuration.Name}: {mistake.Message}");
            }
        }

        return cluster;
    }
}
