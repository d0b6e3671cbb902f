using System.CommandLine;
using SatCluster.Solver.Engines;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Published.LiteralRemoval;

namespace SatCluster.Silo.CommandLine;

/// <summary>The options that <c>solve</c> and <c>batch</c> share.</summary>
internal sealed class SolvingFlags(Command command)
{
    private readonly Option<string> _proofFormat =
        command.Valued("--proof-format", "lrat|drat", "The format of proofs [default: lrat]");
    private readonly Option _binary = command.Switch("--binary", "Write proofs in the binary form of their format");
    private readonly Option _verify = command.Switch("--verify", "Check the proof before reporting unsatisfiable");
    private readonly Option<string> _timeout =
        command.Valued("--timeout", "S", "Wall seconds for reading and solving a formula");
    private readonly Option<string> _memory = command.Valued("--memory", "MB", "Memory for the engines of a formula");
    private readonly Option<string> _workers =
        command.Valued("--workers", "N", "Solving threads [default: the cores that the process may use]");
    private readonly Option<string> _strategy =
        command.Valued("--strategy", "auto|cubes|portfolio", "How the workers share the search [default: auto]");
    private readonly Option<string> _engine = command.Valued(
        "--engine",
        "NAME",
        "auto, cdcl, lookahead or walk; or a published procedure: dp, dpll, horn2sat, clausewise, slur or " +
        "solve-rem-lit [default: auto]");
    private readonly Option<string> _purl =
        command.Valued("--purl", "K", "The level of PURL in --engine solve-rem-lit [default: 1]");
    private readonly Option _noPreprocess = command.Switch("--no-preprocess", "Skip classification and preprocessing");
    private readonly Option<string> _without =
        command.Valued("--without", "NAME,...", "Switch off techniques of the engine, such as vivify or bump-reasons");
    private readonly Option<string> _seed = command.Valued("--seed", "N", "Seeds every random choice [default: 0]");
    private readonly ResearchFlags _research = new(command);

    /// <param name="parsed">The command line.</param>
    /// <param name="proofOption">The command's own option that asks for proofs.</param>
    public SolveOptions From(ParseResult parsed, Option proofOption)
    {
        if ((parsed.Has(_proofFormat) || parsed.Has(_binary)) && !parsed.Has(proofOption))
            throw new UsageException($"--proof-format and --binary need {proofOption.Name}");

        Engine engine = parsed.Has(_engine) ? parsed.Choice<Engine>(_engine) : Engine.Auto;
        if (parsed.Has(_purl) && engine != Engine.SolveRemLit)
            throw new UsageException("--purl needs --engine solve-rem-lit");
        if (engine == Engine.Clausewise && (parsed.Has(proofOption) || parsed.Has(_verify)))
            throw new UsageException($"--engine clausewise gives no proof for {proofOption.Name} or --verify");

        var options = new SolveOptions
        {
            Workers = (int)(parsed.Integer(_workers, 1, SolveOptions.MaxWorkers) ?? Environment.ProcessorCount),
            Timeout = parsed.Duration(_timeout),
            MemoryLimit = parsed.Bytes(_memory),
            Strategy = parsed.Has(_strategy) ? parsed.Choice<Strategy>(_strategy) : Strategy.Auto,
            Engine = engine,
            PurlLevel = (int)(parsed.Integer(_purl, 1, ExactPurl.MaxLevel) ?? 1),
            Preprocess = !parsed.Has(_noPreprocess),
            Techniques = parsed.Text(_without) is { } names ? AllExcept(names) : Techniques.All,
            Seed = (int)(parsed.Integer(_seed, int.MinValue, int.MaxValue) ?? 0),
            ProofFormat = FormatFrom(parsed),
            Verify = parsed.Has(_verify),
        };
        options = _research.AddTo(options, parsed);
        options.Validate();
        if (parsed.Has(proofOption))
            OptionRules.CheckProvable(options);
        return options;
    }

    private Techniques AllExcept(string names)
    {
        Techniques techniques = Techniques.All;
        foreach (string name in names.Split(',', StringSplitOptions.TrimEntries))
            techniques &= ~Flags.Named(_without, name, EachTechnique.In(Techniques.All));
        return techniques;
    }

    private ProofFormat FormatFrom(ParseResult parsed) => parsed.Text(_proofFormat) switch
    {
        null or "lrat" => parsed.Has(_binary) ? ProofFormat.BinaryLrat : ProofFormat.Lrat,
        "drat" => parsed.Has(_binary) ? ProofFormat.BinaryDrat : ProofFormat.Drat,
        var other => throw new UsageException($"{_proofFormat.Name} takes one of lrat, drat, not '{other}'"),
    };
}
