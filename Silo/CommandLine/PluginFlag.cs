using System.CommandLine;
using SatCluster.Solver.External;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;

namespace SatCluster.Silo.CommandLine;

/// <summary>Registers what a command's options may name. Unlike a query, they may name a file by its path.</summary>
internal sealed class PluginFlag(Command command)
{
    public Option<string> Flag { get; } = command.Valued(
        "--plugins", "FILE", $"Register the external solvers and heuristics in this file, as {Plugins.Variable} does");

    /// <summary>Reads a command's options, which include <c>--split</c>, and registers what they name.</summary>
    public SolveOptions Read(TableFlags<SolveOptions> flags, ParseResult parsed)
    {
        SolveOptions options = flags.From(parsed);
        if (parsed.Text(Flag) is { } plugins)
            Plugins.Load(plugins);
        if (options.External is { } program)
            Plugins.AllowSolver(program);
        if (!parsed.Has(flags["split"]))
            return OptionRules.WithImpliedSplit(options);

        Plugins.AllowHeuristic(options.Split);
        return options;
    }
}
