using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Commands;

internal sealed class SolveCommand : Command
{
    private readonly Argument<string> _file;
    private readonly Option<string> _assume;
    private readonly Option _json;
    private readonly Option<string> _proof;
    private readonly Option _trace;
    private readonly SolvingFlags _solving;
    private readonly ReadingFlags _reading;
    private readonly ServerFlags _server;

    public SolveCommand()
        : base("solve", "Solve one formula. Exits 10 if satisfiable, 20 if not, 0 if unknown, 1 on an error")
    {
        _file = this.FormulaFile();
        _assume = this.Valued("--assume", "LITERALS", "Literals that the model must make true, such as \"1 -2\"");
        _json = this.Switch("--json", "Print a result row instead of c, s and v lines");
        _proof = this.Valued("--proof", "FILE", "Write a proof there if the answer is unsatisfiable");
        _trace = this.Switch("--trace", "Tell each step of a published --engine, as c lines before the answer");
        _solving = new SolvingFlags(this);
        _reading = new ReadingFlags(this);
        _server = new ServerFlags(this, submits: true);
        SetAction(Run);
    }

    private static StreamWriter OpenTrace(bool besideJson) =>
        new(besideJson ? Console.OpenStandardError() : new StandardOutput(), bufferSize: 1 << 14);

    private int Run(ParseResult parsed)
    {
        string file = parsed.GetRequiredValue(_file);
        SolveOptions options = _solving.From(parsed, _proof) with
        {
            Assumptions = parsed.Literals(_assume),
            ProofPath = parsed.Text(_proof),
        };
        if (options.ProofPath is not null)
            Outputs.Check(_proof.Name, options.ProofPath, file);

        if (_server.IsGiven(parsed) && parsed.Has(_trace))
            throw new UsageException("--trace works only on this machine, not with --server");
        if (_server.IsGiven(parsed))
            return new RemoteSolveRun(file, _reading.From(parsed), options).Print(_server, parsed, parsed.Has(_json));
        if (parsed.Has(_trace) && !options.IsClassic)
            throw new UsageException("--trace needs --engine dp, dpll, horn2sat, clausewise, slur or solve-rem-lit");

        using TextWriter? trace = parsed.Has(_trace) ? OpenTrace(besideJson: parsed.Has(_json)) : null;
        var run = new SolveRun(file, _reading.From(parsed), options with { Trace = trace });
        return parsed.Has(_json) ? run.PrintRow() : run.PrintLines();
    }
}
