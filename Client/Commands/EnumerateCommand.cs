using System.CommandLine;
using System.Globalization;
using SatCluster.Client.Arguments;
using SatCluster.Remote;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Commands;

internal sealed class EnumerateCommand : FormulaCommand
{
    private const string AllVariables = "all";

    private readonly Option _count;
    private readonly Option _implicants;
    private readonly Option<string> _limit;
    private readonly Option<string> _project;
    private readonly Option<string> _assume;
    private readonly LimitFlags _limits;
    private readonly ServerFlags _server;

    public EnumerateCommand()
        : base("enumerate", "List or count all models. Exits 10 if there are any, 20 if not, 0 if stopped early")
    {
        _count = this.Switch("--count", "Print only the exact number of models, as 's mc N'");
        _implicants = this.Switch("--implicants", "List the prime implicants instead of the models");
        _limit = this.Valued("--limit", "N", "Stop after N models or implicants");
        _project = this.Valued(
            "--project", "VARIABLES", "Show only these, such as \"1-8 12\", or all [default: as the file says]");
        _assume = this.Valued("--assume", "LITERALS", "Literals that each model must make true, such as \"1 -2\"");
        _limits = new LimitFlags(this);
        _server = new ServerFlags(this, submits: true);
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        Exclude(parsed, _count, _implicants);
        Exclude(parsed, _count, _limit);
        SolveOptions limits = _limits.From(parsed);
        SolveOptions options = limits with
        {
            Timeout = null,
            Assumptions = parsed.Literals(_assume),
            Limit = parsed.Integer(_limit, 1, long.MaxValue),
        };
        string? projected = parsed.Text(_project);
        (int First, int Last)[]? ranges = projected is null or AllVariables ? null : RangesIn(projected);
        if (_server.IsGiven(parsed) && parsed.Has(_implicants))
            throw new UsageException($"{_implicants.Name} takes no --server");

        using ClusterClient? cluster = _server.IsGiven(parsed) ? _server.Connect(parsed, Messages.Warning) : null;
        return StoppableRun.Run(limits.Timeout, Enumerate, stop);

        int Enumerate(StoppableRun run)
        {
            var lines = new CountingLines();
            Formula formula = Read(parsed, run.Token, lines);
            (int[]? shown, string? multiplier) =
                lines.Interpret(parsed.Has(_count), chosen: projected is not null, Messages.Warning);
            shown = ranges is null ? shown : Expand(ranges, formula);
            options = options with { Projection = shown, Multiplier = multiplier };
            var enumeration = new EnumerateRun(formula, options, run, cluster is null ? null : OnCluster);
            return parsed.Has(_count) ? enumeration.Count()
                : parsed.Has(_implicants) ? enumeration.ListImplicants()
                : enumeration.ListModels();
        }

        RemoteJob OnCluster(SolveOptions job) => new(
            cluster,
            _server.JobFrom(parsed, job with { Timeout = limits.Timeout }, ReadOptionsOf(parsed), proof: false),
            InputPath.NameOf(FileOf(parsed)));
    }

    private static void Exclude(ParseResult parsed, Option one, Option other)
    {
        if (parsed.Has(one) && parsed.Has(other))
            throw new UsageException($"{one.Name} and {other.Name} exclude each other");
    }

    private static int[] Expand((int First, int Last)[] ranges, Formula formula) =>
    [
        .. ranges.SelectMany(range => range.Last <= formula.VariableCount
            ? Enumerable.Range(range.First, range.Last - range.First + 1)
            : [range.Last]),
    ];

    /// <summary>Variables and ranges between spaces or commas, with or without a closing 0.</summary>
    private (int First, int Last)[] RangesIn(string text)
    {
        string[] words = text.Split([' ', ',', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
        return Array.ConvertAll(words is [.., "0"] ? words[..^1] : words, word =>
            word.Split('-') is { Length: <= 2 } ends
            && int.TryParse(ends[0], CultureInfo.InvariantCulture, out int first)
            && int.TryParse(ends[^1], CultureInfo.InvariantCulture, out int last)
            && first >= 1 && first <= last
                ? (first, last)
                : throw new UsageException($"{_project.Name} takes variables such as \"1-8 12\", not '{word}'"));
    }
}
