using System.CommandLine;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Proofs;

namespace SatCluster.Silo.CommandLine;

/// <summary>What <c>solve</c>, <c>batch</c> and plans share: the table's flags, plugins and the proof's form.</summary>
/// <param name="command">The command to add them to.</param>
/// <param name="own">Options of the table that are flags of this command alone.</param>
internal sealed class JobFlags(Command command, params string[] own)
{
    private readonly Option<string> _proofFormat =
        command.Valued("--proof-format", "lrat|drat", "The format of proofs [default: lrat]");
    private readonly Option _binary = command.Switch("--binary", "Write proofs in the binary form of their format");
    private readonly TableFlags<SolveOptions> _table = new(command, OptionTables.Solving, OptionUse.Flag, own);
    private readonly PluginFlag _plugins = new(command);

    public Option Reuse => _table["reuse"];

    /// <param name="parsed">The command line.</param>
    /// <param name="proofOption">The command's own option that asks for proofs.</param>
    public SolveOptions From(ParseResult parsed, Option proofOption)
    {
        if ((parsed.Has(_proofFormat) || parsed.Has(_binary)) && !parsed.Has(proofOption))
            throw new UsageException($"--proof-format and --binary need {proofOption.Name}");

        SolveOptions options = _plugins.Read(_table, parsed) with { ProofFormat = FormatFrom(parsed) };
        options.Validate();
        if (parsed.Has(proofOption))
            OptionRules.CheckProvable(options);
        return options;
    }

    private ProofFormat FormatFrom(ParseResult parsed) => parsed.Text(_proofFormat) switch
    {
        null or "lrat" => parsed.Has(_binary) ? ProofFormat.BinaryLrat : ProofFormat.Lrat,
        "drat" => parsed.Has(_binary) ? ProofFormat.BinaryDrat : ProofFormat.Drat,
        var other => throw new UsageException($"{_proofFormat.Name} takes one of lrat, drat, not '{other}'"),
    };
}
