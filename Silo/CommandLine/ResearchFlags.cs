using System.CommandLine;
using SatCluster.Solver.External;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Solver.Research.Lockstep;

namespace SatCluster.Silo.CommandLine;

/// <summary>The solving options for research on splitting: heuristics, conquerors and simulation.</summary>
internal sealed class ResearchFlags(Command command)
{
    private readonly HeuristicFlags _heuristic = new(command);
    private readonly Option<string> _cubeTicks =
        command.Valued("--cube-ticks", "N", "What a cube should cost to conquer [default: 8 to 48 splits]");
    private readonly Option _cubesOnly = command.Switch("--cubes-only", "Search inside the given cubes alone");
    private readonly Option<string> _external =
        command.Valued("--external", "NAME", "Conquer cubes with this registered solver or program, such as kissat");
    private readonly Option _deterministic = command.Switch(
        "--deterministic", $"Simulate up to {Simulation.MostWorkers} --workers, repeatably and on one thread");
    private readonly Option<string> _latency = command.Valued(
        "--latency", "TICKS", $"What a simulated message takes [default: {Simulation.StandardLatency}]");
    private readonly Option<string> _maxTicks =
        command.Valued("--max-ticks", "N", "End as unknown when the simulated makespan passes N");
    private readonly Option<string> _faults =
        command.Valued("--faults", "SEED", "Simulate lost, late and repeated messages, and deaths");

    public SolveOptions AddTo(SolveOptions options, ParseResult parsed)
    {
        foreach (Option simulated in (Option[])[_latency, _maxTicks, _faults])
        {
            if (parsed.Has(simulated) && !parsed.Has(_deterministic))
                throw new UsageException($"{simulated.Name} needs {_deterministic.Name}");
        }

        options = _heuristic.AddTo(options, parsed);
        if (parsed.Text(_external) is { } program)
            Plugins.AllowSolver(program);
        return options with
        {
            CubeTicks = parsed.Integer(_cubeTicks, 1, OptionRules.MostTicks),
            CubesOnly = parsed.Has(_cubesOnly),
            External = parsed.Text(_external),
            Deterministic = parsed.Has(_deterministic),
            Latency = parsed.Integer(_latency, 0, OptionRules.MostLatency) ?? Simulation.StandardLatency,
            MaxTicks = parsed.Integer(_maxTicks, 1, OptionRules.MostTicks),
            FaultSeed = (int?)parsed.Integer(_faults, int.MinValue, int.MaxValue),
        };
    }
}
