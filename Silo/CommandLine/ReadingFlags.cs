using System.CommandLine;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.CommandLine;

/// <summary>The reader's options, which every command takes.</summary>
internal sealed class ReadingFlags(Command command)
{
    private readonly TableFlags<ReadOptions> _table = new(command, OptionTables.Reading, OptionUse.Flag);

    public ReadOptions From(ParseResult parsed) => _table.From(parsed) switch
    {
        { Relaxed: true, Strict: true } => throw new UsageException("--relaxed and --strict exclude each other"),
        var options => options,
    };
}
