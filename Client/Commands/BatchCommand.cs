using System.CommandLine;
using System.Net;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Silo.Serving;
using SatCluster.Workbench.Batches;
using SatCluster.Workbench.Batches.OnCluster;
using SatCluster.Workbench.Batches.Watched;
using SatCluster.Workbench.Inputs;

namespace SatCluster.Client.Commands;

internal sealed class BatchCommand : Command
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Formulas, folders, and tar or zip archives",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _out;
    private readonly Option<string> _list;
    private readonly Option<string> _data;
    private readonly Option _models;
    private readonly Option _json;
    private readonly Option<string> _proofs;
    private readonly Option _dashboard;
    private readonly Option<string> _dashboardPort;
    private readonly ServerFlags _server;
    private readonly Option _detach;
    private readonly Option<string> _name;
    private readonly ProgressFlag _progress;
    private readonly JobFlags _solving;
    private readonly ReadingFlags _reading;

    public BatchCommand()
        : base("batch", "Solve many formulas on an embedded silo or a cluster. Exits 0, or 1 if any row is an error")
    {
        Arguments.Add(_paths);
        _out = this.Valued("--out", "FILE", "Write a row for each formula there: a .jsonl or .csv file");
        _list = this.Valued("--list", "FILE", "Read more paths from a file, one a line; - is standard input");
        _data = this.Valued("--data", "DIR", "Keep answers and unfinished work there, and go on from earlier runs");
        _models = this.Switch("--models", "Put the model into each satisfiable row");
        _json = this.Switch("--json", "Print the summary as JSON");
        _proofs = this.Valued("--proofs", "DIR", "Keep a proof of each unsatisfiable formula there");
        _dashboard = this.Switch("--dashboard", "Show the run in a browser, at the address that is printed");
        _dashboardPort = this.Valued("--dashboard-port", "N", "Its port on loopback [default: any that is free]");
        _progress = new ProgressFlag(this);
        _solving = new JobFlags(this);
        _reading = new ReadingFlags(this);
        _server = new ServerFlags(this, submits: true);
        _detach = this.Switch("--detach", "Leave the batch to the cluster, and print its id");
        _name = this.Valued("--name", "TEXT", "What the cluster calls the batch [default: the first PATH]");
        SetAction(Run);
    }

    private static int Report(BatchDisplay display, Func<BatchSummary> run, bool asJson)
    {
        BatchSummary summary = display.Show(run);
        var report = new SummaryReport(summary, display.SkippedCount, display.Elapsed);
        StandardOutput.WriteLine(asJson ? report.ToJson() : report.ToText());
        return summary[RowStatus.Error] > 0 ? ExitCodes.Error : ExitCodes.Success;
    }

    private int Run(ParseResult parsed)
    {
        using var signal = new StopSignal();
        bool isRemote = _server.IsGiven(parsed, _detach, _name, _solving.Reuse);
        if (isRemote && parsed.Has(_dashboard))
            throw new UsageException("--dashboard is for a batch on this machine; every silo serves its own at /");
        if (parsed.Has(_dashboardPort) && !parsed.Has(_dashboard))
            throw new UsageException("--dashboard-port needs --dashboard");

        BatchPlan plan = PlanFrom(parsed, signal.Token);
        var display = new BatchDisplay(_progress.From(parsed));
        return isRemote ? RunRemotely(parsed, plan, display, signal.Token)
            : parsed.Has(_dashboard) ? RunWatched(parsed, plan, display, signal.Token)
            : Report(display, () => Batch.Run(plan, display, signal.Token), parsed.Has(_json));
    }

    private int RunWatched(ParseResult parsed, BatchPlan plan, BatchDisplay display, CancellationToken stop)
    {
        int port = (int)(parsed.Integer(_dashboardPort, 0, IPEndPoint.MaxPort) ?? 0);
        using (var ports = new Ports())
            ports.Take(_dashboardPort.Name, IPAddress.Loopback, port);

        using var batch = new WatchedBatch(plan, NameFrom(parsed), port, stop);
        Messages.Note($"satcluster: the dashboard is at {batch.Url}");
        int exitCode = Report(display, () => batch.Run(display), parsed.Has(_json));

        // A person wants to look at the results, but a script must not be kept waiting.
        if (Messages.IsInteractive && !Console.IsInputRedirected && !stop.IsCancellationRequested)
        {
            Messages.Note("satcluster: the dashboard stays until Ctrl-C");
            stop.WaitHandle.WaitOne();
        }

        return exitCode;
    }

    private string NameFrom(ParseResult parsed) =>
        parsed.Text(_name) ?? parsed.GetValue(_paths)?.FirstOrDefault() ?? parsed.Text(_list)!;

    private int RunRemotely(ParseResult parsed, BatchPlan plan, BatchDisplay display, CancellationToken stop)
    {
        if (plan.DataFolder is not null)
            throw new UsageException("--data is for a batch on this machine; a server has its own store");

        JobOptions options = _server.JobFrom(parsed, plan.Solving, plan.Reading, proof: plan.ProofFolder is not null);
        string name = NameFrom(parsed);
        using ClusterClient cluster = _server.Connect(parsed, display.Warn);
        var batch = new RemoteBatch(cluster, options, plan, display);
        if (!parsed.Has(_detach))
            return Report(display, () => batch.RunAsync(name, stop).GetAwaiter().GetResult(), parsed.Has(_json));

        DetachedBatch left = display.Show(() => batch.DetachAsync(name, stop).GetAwaiter().GetResult());
        Messages.Note($"satcluster: {left.Jobs} jobs stored; 'satcluster jobs results {left.Id}' gets their rows");
        StandardOutput.WriteLine(
            parsed.Has(_json) ? $$"""{"id":"{{left.Id}}","jobs":{{left.Jobs}},"error":{{left.Errors}}}""" : left.Id);
        return left.Errors > 0 ? ExitCodes.Error : ExitCodes.Success;
    }

    private BatchPlan PlanFrom(ParseResult parsed, CancellationToken stop)
    {
        string? output = parsed.Text(_out), list = parsed.Text(_list);
        string[] paths = parsed.GetValue(_paths) ?? [];
        if (output is not null)
        {
            Outputs.CheckRowFile(_out.Name, output);
            Outputs.Check(_out.Name, output, list, Array.Find(paths, path => path == InputPath.StandardInput));
        }

        if (output is null && !parsed.Has(_detach))
            throw new UsageException("Option '--out' is required (see 'satcluster batch --help')");
        if (output is not null && parsed.Has(_detach))
            Messages.Warning("--detach writes no rows; give --out to 'satcluster jobs results'");
        if (paths.Length == 0 && list is null)
            throw new UsageException("batch needs a PATH or --list");

        var plan = new BatchPlan(paths, output, _reading.From(parsed), _solving.From(parsed, _proofs))
        {
            Models = parsed.Has(_models),
            ProofFolder = parsed.Folder(_proofs),
            DataFolder = parsed.Folder(_data),
        };
        return list is null ? plan : plan with { Paths = paths.Concat(PathList.Read(list, stop)) };
    }
}
