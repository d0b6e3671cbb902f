using SatCluster.Benchmark.Inputs;
using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Running;

/// <summary>
/// The two ways to solve with Heule's <c>march_cu</c>. It has no clock, so it is killed at the limit.
/// </summary>
internal static class March
{
    public const string Program = "march_cu";
    public const string Alone = "march";
    public const string WithCadical = "march+cadical";

    public static ProgramRun SolveAlone(Workspace bench, Instance instance, int timeout) =>
        bench.Run([Program, instance.Path, "-p"], timeout);

    /// <summary>Cubes with its default cut-off, and conquers on one core. Joining the two files is not timed.</summary>
    public static ProgramRun CubeAndConquer(Workspace bench, Instance instance, int timeout)
    {
        string cubes = bench.NewPath(".cubes"), incremental = bench.NewPath(".icnf");
        ProgramRun cubing = bench.Run([Program, instance.Path, "-o", cubes], timeout);
        if (cubing.Killed || cubing.Verdict != Verdict.Unknown)
            return cubing;

        IEnumerable<string> clauses = File.ReadLines(instance.Path).Where(line => line is not ['c' or 'p', ..]);
        File.WriteAllLines(incremental, clauses.Prepend("p inccnf").Concat(File.ReadLines(cubes)));
        ProgramRun conquest = bench.Run(["cadical", "-q", incremental], Math.Max(0, timeout - cubing.Seconds));
        return conquest with { Seconds = cubing.Seconds + conquest.Seconds };
    }
}
