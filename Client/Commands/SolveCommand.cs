using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Argument<string> _file;
    private readonly Option _json;
    private readonly Option<string> _proof;
    private readonly Option _trace;
    private readonly Option<string> _cubes;
    private readonly Option<string> _cubeLog;
    private readonly Option<string> _data;
    private readonly Option _detach;
    private readonly ProgressFlag _progress;
    private readonly JobFlags _solving;
    private readonly ReadingFlags _reading;
    private readonly ServerFlags _server;

    public SolveCommand()
        : base("solve", "Solve one formula. Exits 10 if satisfiable, 20 if not, 0 if unknown, 1 on an error")
    {
        _file = this.FormulaFile();
        _json = this.Switch("--json", "Print a result row instead of c, s and v lines");
        _proof = this.Valued("--proof", "FILE", "Write a proof there if the answer is unsatisfiable");
        _trace = this.Switch("--trace", "Tell each step of a published --engine, as c lines before the answer");
        _cubes = this.Valued("--cubes", "FILE", "Split into these cubes, lines of the form 'a 1 -2 0'");
        _cubeLog = this.Valued("--cube-log", "FILE", "Write each cube's depth, cost, worker and result there, as CSV");
        _data = this.Valued("--data", "DIR", "Keep the work and the answer there, and go on from an earlier run");
        _progress = new ProgressFlag(this);
        _solving = new JobFlags(this, "assume");
        _reading = new ReadingFlags(this);
        _server = new ServerFlags(this, submits: true);
        _detach = this.Switch("--detach", "Leave the job to the cluster, and print its id");
        SetAction(Run);
    }

    private static StreamWriter OpenTrace(bool besideJson) =>
        new(besideJson ? Console.OpenStandardError() : new StandardOutput(), bufferSize: 1 << 14);

    private int Run(ParseResult parsed)
    {
        string file = parsed.GetRequiredValue(_file);
        SolveOptions options = _solving.From(parsed, _proof) with { ProofPath = parsed.Text(_proof) };
        CheckPaths(parsed, file);
        ReadOptions reading = _reading.From(parsed);
        CubesFile? cubes = parsed.Text(_cubes) is { } path ? new CubesFile(path, reading) : null;
        if (cubes is not null && options is { NeverSplits: true, CubesOnly: false })
            throw new UsageException("--cubes has no effect with a strategy or engine that does not split");

        if (_server.IsGiven(parsed, _detach, _solving.Reuse))
        {
            if (Array.Find([_trace, _data], parsed.Has) is { } local)
                throw new UsageException($"{local.Name} works only on this machine, not with --server");
            var remote = new RemoteSolveRun(file, reading, options, cubes)
            {
                ProgressInterval = _progress.From(parsed),
                CubeLogPath = parsed.Text(_cubeLog),
            };
            return parsed.Has(_detach)
                ? remote.Detach(_server, parsed, parsed.Has(_json))
                : remote.Print(_server, parsed, parsed.Has(_json));
        }

        if (parsed.Has(_trace) && !options.IsPublished)
            throw new UsageException("--trace needs --engine dp, dpll, horn2sat, clausewise, slur or solve-rem-lit");

        if (parsed.Has(_trace) && parsed.Has(_data))
            throw new UsageException("--trace and --data exclude each other");

        using TextWriter? trace = parsed.Has(_trace) ? OpenTrace(besideJson: parsed.Has(_json)) : null;
        using CubeLogWriter? log = parsed.Text(_cubeLog) is { } logPath ? CubeLogWriter.Create(logPath) : null;
        options = options with { Trace = trace, CubeLog = log is null ? null : log.Write };
        return parsed.Folder(_data) is { } folder ? RunKept(folder) : Print(new SolveRun(file, reading, options, cubes));

        // Apart, so that a run without a store loads no silo.
        int RunKept(string folder)
        {
            using var run = new KeptSolveRun(folder, file, reading, options, cubes);
            return Print(run);
        }

        int Print(SolveRun run)
        {
            run.ProgressInterval = _progress.From(parsed);
            return parsed.Has(_json) ? run.PrintRow() : run.PrintLines();
        }
    }

    private void CheckPaths(ParseResult parsed, string file)
    {
        (string? cubes, string? proof) = (parsed.Text(_cubes), parsed.Text(_proof));
        Inputs.CheckDistinct(file, cubes);
        if (proof is not null)
            Outputs.Check(_proof.Name, proof, file, cubes);
        if (parsed.Text(_cubeLog) is { } log)
        {
            Outputs.Check(_cubeLog.Name, log, file, cubes, proof);
            Outputs.CheckFolderOf(_cubeLog.Name, log);
        }
    }
}
