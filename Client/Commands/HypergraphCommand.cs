using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Reading;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Client.Commands;

internal sealed class HypergraphCommand : Command
{
    // Up to this size the rules answer before the CNF engines have started.
    private const int MostVerticesForRules = 16;
    private const int MostSetsForRules = 200;

    private readonly Argument<string> _file = new("FILE")
    {
        Description = "Sets of names, or a graph in another --format, plain or compressed; - is standard input",
    };

    private readonly Option<string> _colours;
    private readonly Option<string> _defect;
    private readonly Option<string> _method;
    private readonly Option _explain;
    private readonly Option<string> _dot;
    private readonly Option<string> _cnf;
    private readonly Option<string> _format;
    private readonly LimitFlags _limits;
    private readonly ServerFlags _server;
    private readonly ReadingFlags _reading;

    public HypergraphCommand()
        : base("hypergraph", "Decide property S, or colour a graph. Exits 10 if possible, 20 if not, 0 if unknown")
    {
        Arguments.Add(_file);
        _colours = this.Valued("--colours", "K", "Colour with at most K colours, and no edge all of one [default: 2]");
        _colours.Aliases.Add("--colors");
        _defect = this.Valued("--defect", "0|1", "How many neighbours may share a vertex's colour [default: 0]");
        _method = this.Valued("--method", "rules|cnf", "The rules on sets, or the encoding [default: by size]");
        _explain = this.Switch("--explain", "Print the derivation by the rules");
        _dot = this.Valued("--dot", "OUT", "Draw the input and its colouring for Graphviz");
        _cnf = this.Valued("--cnf", "OUT", "Also write the encoding as DIMACS");
        _format = this.Valued("--format", "NAME", "The input's format: " +
            $"{string.Join(", ", Enum.GetValues<GraphFormat>().Select(format => KebabCase.Of(format)))} " +
            "[default: by its content or name]");
        _limits = new LimitFlags(this);
        _server = new ServerFlags(this, submits: true);
        _reading = new ReadingFlags(this);
        SetAction(Run);
    }

    private enum Method
    {
        Rules,
        Cnf,
    }

    private int Run(ParseResult parsed)
    {
        string file = parsed.GetRequiredValue(_file);
        int colours = (int)(parsed.Integer(_colours, 1, int.MaxValue) ?? 2);
        bool hasDefect = parsed.Integer(_defect, 0, 1) == 1;
        Method? method = MethodOf(parsed, colours);
        SolveOptions limits = _limits.From(parsed);
        var reader = new GraphReader(
            _reading.From(parsed), parsed.Has(_format) ? parsed.Choice<GraphFormat>(_format) : null);
        string? dot = OutputOf(parsed, _dot, file), cnf = OutputOf(parsed, _cnf, file);
        if (dot is not null && cnf is not null && RealPath.AreSame(dot, cnf))
            throw new UsageException($"{_dot.Name} and {_cnf.Name} name the same file");

        using ClusterClient? cluster = _server.IsGiven(parsed) ? _server.Connect(parsed, Messages.Warning) : null;
        RemoteJob? remote = cluster is null
            ? null
            : new(cluster, _server.JobFrom(parsed, limits, ReadOptions.Default, proof: false), InputPath.NameOf(file));
        using var signal = new StopSignal();
        return StoppableRun.Run(limits.Timeout, Decide, signal.Token);

        int Decide(StoppableRun run)
        {
            Bihypergraph graph = Read(reader, file, run.Token);
            run.Print($"c format {KebabCase.Of(reader.Format)}");
            bool isSmall = graph.VertexCount <= MostVerticesForRules
                && graph.E.Length + graph.F.Length <= MostSetsForRules;
            var colouring = new HypergraphRun(new ColouringProblem(graph, colours, hasDefect), limits, run, dot);
            if (cnf is not null)
                colouring.WriteEncoding(cnf);
            return method == Method.Rules || (method is null && colours == 2 && isSmall)
                ? colouring.ByRules(parsed.Has(_explain))
                : colouring.ByEncoding(remote);
        }
    }

    private static Bihypergraph Read(GraphReader reader, string file, CancellationToken cancellation)
    {
        using Stream content = InputPath.Open(file, cancellation);
        Bihypergraph graph = reader.Read(content, InputPath.NameOf(file), cancellation);
        reader.Warnings.ForEach(Messages.Warning);
        return graph;
    }

    private static string? OutputOf(ParseResult parsed, Option<string> option, string input)
    {
        if (parsed.Text(option) is not { } path)
            return null;

        Outputs.Check(option.Name, path, input);
        Outputs.CheckFolderOf(option.Name, path);
        return path;
    }

    private Method? MethodOf(ParseResult parsed, int colours)
    {
        Method? method = parsed.Has(_method) ? parsed.Choice<Method>(_method) : null;
        if (parsed.Has(_explain))
            method = method != Method.Cnf ? Method.Rules : throw new UsageException("--explain needs --method rules");
        if (_server.IsGiven(parsed))
            method = method != Method.Rules ? Method.Cnf : throw new UsageException("the rules take no --server");
        return method != Method.Rules || colours == 2
            ? method
            : throw new UsageException("the rules, and so --explain, are for two colours only");
    }
}
