using System.Collections.Concurrent;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.Splitting.Heuristics;

namespace SatCluster.Solver.External;

/// <summary>
/// The programs and assemblies that this process may run. Only its own configuration and command line add to them. A
/// job carries a name, which is looked up here and is never taken as a path.
/// </summary>
internal static class Plugins
{
    public const string Variable = "SATCLUSTER_PLUGINS";

    private static readonly ConcurrentDictionary<string, ExternalSolver> Solvers = new();
    private static readonly ConcurrentDictionary<string, Func<ISplitHeuristic>> Heuristics = new();

    private static readonly Lazy<PluginFile?> FromEnvironment = new(() =>
        Environment.GetEnvironmentVariable(Variable) is { Length: > 0 } path ? PluginFile.Read(path) : null);

    /// <exception cref="PluginException">The file, or something that it names, cannot be used.</exception>
    public static void Load(string path)
    {
        PluginFile file = PluginFile.Read(path);
        foreach ((string name, ExternalSolver solver) in file.Solvers)
            Solvers[name] = solver;
        foreach ((string name, Func<ISplitHeuristic> create) in file.Heuristics)
            Heuristics[name] = create;
    }

    /// <summary>Reads the environment's file now, so that a mistake in it shows at once.</summary>
    public static void LoadDefault() => _ = FromEnvironment.Value;

    /// <summary>For the command line: a name that is not registered is that of a program.</summary>
    public static void AllowSolver(string program)
    {
        if (FromEnvironment.Value?.Solvers.ContainsKey(program) != true)
            Solvers.TryAdd(program, new ExternalSolver(program, program, []));
    }

    /// <summary>For the command line: <c>PATH.dll</c> or <c>PATH.dll:TYPE</c> names a heuristic by itself.</summary>
    public static void AllowHeuristic(string name)
    {
        const string Extension = ".dll";
        int end = name.LastIndexOf(Extension, StringComparison.OrdinalIgnoreCase) + Extension.Length;
        if (end >= Extension.Length && name[end..] is "" or [':', ..])
            Heuristics[name] = HeuristicAssembly.Load(name[..end], end == name.Length ? null : name[(end + 1)..]);
    }

    /// <exception cref="PluginException">There is none.</exception>
    public static ExternalSolver SolverNamed(string name) =>
        Solvers.GetValueOrDefault(name) ?? FromEnvironment.Value?.Solvers.GetValueOrDefault(name)
        ?? throw new PluginException(
            $"no external solver named '{name}' is registered on this machine; see {Variable}");

    /// <exception cref="PluginException">There is none.</exception>
    public static Func<ISplitHeuristic> HeuristicNamed(string name) =>
        Heuristics.GetValueOrDefault(name) ?? FromEnvironment.Value?.Heuristics.GetValueOrDefault(name)
        ?? throw new PluginException(
            $"the heuristic '{name}' is neither built in ({string.Join(", ", SplitHeuristics.BuiltIn)}) " +
            $"nor registered on this machine; see {Variable}");
}
