using System.CommandLine;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Arguments;

/// <summary>The time, memory and threads that <c>enumerate</c> and <c>hypergraph</c> may use.</summary>
internal sealed class LimitFlags(Command command)
{
    private readonly Option<string> _timeout = command.Valued("--timeout", "S", "Wall seconds, reading included");
    private readonly Option<string> _memory = command.Valued("--memory", "MB", "Memory for the search");
    private readonly Option<string> _workers =
        command.Valued("--workers", "N", "Solving threads [default: the cores that the process may use]");

    public bool NamesWorkers(ParseResult parsed) => parsed.Has(_workers);

    public SolveOptions From(ParseResult parsed) => new()
    {
        Timeout = parsed.Duration(_timeout),
        MemoryLimit = parsed.Bytes(_memory),
        Workers = (int)(parsed.Integer(_workers, 1, SolveOptions.MaxWorkers) ?? Environment.ProcessorCount),
    };
}
