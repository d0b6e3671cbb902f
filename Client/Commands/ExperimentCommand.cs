using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Workbench.Experiments;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Reports;
using SatCluster.Workbench.Experiments.Results;
using SatCluster.Workbench.Experiments.Running;

namespace SatCluster.Client.Commands;

/// <summary>Every command is built at start-up, so the constructor only declares options.</summary>
internal sealed class ExperimentCommand : Command
{
    private const int MostDisagreementsTold = 10;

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

    private static int Conclude(Findings findings)
    {
        List<string> faults =
            [.. findings.Disagreements.Take(MostDisagreementsTold).Select(wrong => $"THE RUNS DISAGREE on {wrong}")];
        if (findings.Errors.ToArray() is [var first, ..] errors)
            faults.Add($"{Digits.Count(errors.Length, "run")} failed, first {first.Run}: {first.Record.Error}");
        if (findings.Missing > 0)
            faults.Add($"stopped with {Digits.Count(findings.Missing, "run")} to go; the same command resumes");

        faults.ForEach(Messages.Error);
        return faults.Count == 0 ? ExitCodes.Success : ExitCodes.Error;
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
        Findings findings = new Experiment(plan, output, cluster, parallel).Run(signal.Token);
        StandardOutput.WriteLine(output.Page);
        return Conclude(findings);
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
