using System.CommandLine;
using System.Text;
using System.Text.Json;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Kinds;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;
using SatCluster.Solver.Proofs;

namespace SatCluster.Client.Commands;

internal sealed class CubeCommand : FormulaCommand
{
    private const int StandardCubes = 1000;
    private const int StandardSamples = 1000;
    private static readonly TimeSpan StandardTime = TimeSpan.FromSeconds(5);

    private readonly Option<string> _out;
    private readonly Option<string> _depth;
    private readonly Option<string> _count;
    private readonly Option _estimate;
    private readonly Option<string> _samples;
    private readonly Option<string> _timeout;
    private readonly Option<string> _seed;
    private readonly Option _json;
    private readonly TableFlags<SolveOptions> _heuristic;
    private readonly PluginFlag _plugins;

    public CubeCommand()
        : base("cube", "Write a formula and its cubes as iCNF, or estimate what solving them costs")
    {
        _out = this.Valued("--out", "OUT", "Where to write the iCNF [default: standard output]");
        _out.Aliases.Add("-o");
        _depth = this.Valued("--depth", "N", "Split every cube N times, unless it is answered first");
        _count = this.Valued("--count", "N",
            $"Split until no cube seems more than 1/N of the search [default: {StandardCubes}]");
        _estimate = this.Switch("--estimate", "Write no cubes; solve random ones to predict the cost of all");
        _samples = this.Valued("--samples", "N", $"The most samples for --estimate [default: {StandardSamples}]");
        _timeout = this.Valued("--timeout", "S", $"Start no sample after this long [default: {StandardTime.Seconds}]");
        _seed = this.Valued("--seed", "N", "Seeds the samples, or the heuristic [default: 0]");
        _json = this.Switch("--json", "Print the estimate as JSON");
        _heuristic = new(this, OptionTables.Solving, OptionUse.None, "split", "split_variables");
        _plugins = new PluginFlag(this);
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        bool estimates = parsed.Has(_estimate);
        Option[] unfit = estimates
            ? [_out, _depth, _count, .. _heuristic.All, _plugins.Flag]
            : [_samples, _timeout, _json];
        if (Array.Find(unfit, option => parsed.Has(option)) is { } stray)
            throw new UsageException($"{stray.Name} {(estimates ? "does not go with" : "needs")} {_estimate.Name}");
        if (parsed.Has(_depth) && parsed.Has(_count))
            throw new UsageException($"{_depth.Name} does not go with {_count.Name}");

        if (estimates)
            Estimate(parsed, stop);
        else
            WriteCubes(parsed, stop);
        return ExitCodes.Success;
    }

    private static string InWords(CostEstimate estimate) =>
        $"""
        samples  {estimate.Samples:N0}
        cubes    {estimate.Cubes:G2}
        ticks    {estimate.Ticks:G2}
        time     {RoughFigures.Time(estimate.Seconds)} with one worker
        error    {100 * estimate.RelativeError:F0}% (one standard error)
        """ + (estimate.FoundModel ? "\nA sample met a model, so a job will end far sooner." : "");

    private static string InJson(CostEstimate estimate) => Encoding.UTF8.GetString(RowJson.ToBytes(json =>
    {
        json.WriteStartObject();
        json.WriteNumber("samples", estimate.Samples);
        WriteFinite(json, "cubes", estimate.Cubes);
        WriteFinite(json, "ticks", estimate.Ticks);
        WriteFinite(json, "seconds", estimate.Seconds);
        WriteFinite(json, "relative_error", estimate.RelativeError);
        json.WriteBoolean("found_model", estimate.FoundModel);
        json.WriteEndObject();
    }));

    /// <summary>JSON has no infinity, which the weights of a very deep tree can reach.</summary>
    private static void WriteFinite(Utf8JsonWriter json, string name, double value) =>
        RowJson.WriteNumberOrNull(json, name, double.IsFinite(value) ? value : null);

    private int SeedOf(ParseResult parsed) => (int)(parsed.Integer(_seed, int.MinValue, int.MaxValue) ?? 0);

    private void Estimate(ParseResult parsed, CancellationToken stop)
    {
        int samples = (int)(parsed.Integer(_samples, 1, 10_000_000) ?? StandardSamples);
        TimeSpan time = parsed.Duration(_timeout) ?? StandardTime;
        CostEstimate estimate = CostEstimate.Of(Read(parsed, stop).Clauses, samples, time, SeedOf(parsed), stop);
        StandardOutput.WriteLine(parsed.Has(_json) ? InJson(estimate) : InWords(estimate));
    }

    private void WriteCubes(ParseResult parsed, CancellationToken stop)
    {
        long? fixedDepth = parsed.Integer(_depth, 0, 60);
        long count = parsed.Integer(_count, 1, int.MaxValue) ?? StandardCubes;
        string? path = parsed.Text(_out) is "-" ? null : parsed.Text(_out);
        if (path is not null)
        {
            Outputs.Check(_out.Name, path, FileOf(parsed));
            Outputs.CheckFolderOf(_out.Name, path);
        }

        SolveOptions options = _plugins.Read(_heuristic, parsed);
        options.Validate();
        Formula formula = Read(parsed, stop);
        SearchProblem problem = new SearchProblemBuilder(formula, options, assumptions: [], resumption: null, stop)
            .Build(formula.Clauses, clock: 0, new EngineOptions { Seed = SeedOf(parsed) });
        IEnumerable<IEnumerable<int>> cubes = CubeLister
            .List(problem, (depth, share) => fixedDepth is null ? share * count <= 1 : depth >= fixedDepth, stop)
            .Select(cube => cube.Select(formula.Names.ToDimacs));
        if (path is not null)
        {
            WholeFile.Write(path, "cubes", file => DimacsWriter.WriteWithCubes(file, formula, cubes, stop));
            return;
        }

        using var output = new StandardOutput();
        DimacsWriter.WriteWithCubes(output, formula, cubes, stop);
    }
}
