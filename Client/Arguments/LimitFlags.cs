using System.CommandLine;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Client.Arguments;

/// <summary>The time, memory and threads that <c>enumerate</c> and <c>hypergraph</c> may use.</summary>
internal sealed class LimitFlags(Command command)
{
    private readonly TableFlags<SolveOptions> _table =
        new(command, OptionTables.Solving, OptionUse.None, "timeout", "memory", "workers");

    public bool NamesWorkers(ParseResult parsed) => parsed.Has(_table["workers"]);

    public SolveOptions From(ParseResult parsed) => _table.From(parsed);
}
