using System.CommandLine;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.External;
using SatCluster.Solver.Jobs;

namespace SatCluster.Silo.CommandLine;

/// <summary>The options that choose how cubes are split. The command line may name an assembly by its path.</summary>
internal sealed class HeuristicFlags(Command command)
{
    private readonly Option<string> _split = command.Valued(
        "--split",
        "NAME",
        "lookahead, propagation, activity, jeroslow-wang, moms, horn, random, list or none; a registered name; or " +
        "PATH.dll [default: lookahead]");
    private readonly Option<string> _variables =
        command.Valued("--split-variables", "LITERALS", "Split on these alone, in this order, such as \"5 -3 9\"");
    private readonly Option<string> _plugins = command.Valued(
        "--plugins", "FILE", $"Register the external solvers and heuristics in this file, as {Plugins.Variable} does");

    public Option[] All => [_split, _variables, _plugins];

    public SolveOptions AddTo(SolveOptions options, ParseResult parsed)
    {
        if (parsed.Text(_plugins) is { } plugins)
            Plugins.Load(plugins);
        if (parsed.Text(_split) is { } name)
            Plugins.AllowHeuristic(name);

        int[] listed = parsed.Literals(_variables);
        string split = parsed.Text(_split) ?? SplitHeuristics.ImpliedBy(listed);
        return options with { Split = split, SplitVariables = listed };
    }
}
