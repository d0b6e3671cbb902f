using System.CommandLine.Parsing;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Engines.Branching;
using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Workbench.Experiments.Plans;

/// <summary>Reads a plan's <c>configurations</c>.</summary>
/// <param name="plan">The whole plan, whose options and workers hold for every configuration.</param>
/// <param name="home">The folder from which its paths start.</param>
/// <param name="timeout">The limit of every run.</param>
/// <param name="onCluster">If so, heuristics and external cube workers are the silos' and need not be here.</param>
/// <param name="cancellation">Stops the hashing of files.</param>
internal sealed class ConfigurationReader(
    PlanNode plan, string home, TimeSpan timeout, bool onCluster, CancellationToken cancellation)
{
    private const int LongestName = 40;

    private readonly PlanNode? _shared = plan["options"];
    private readonly int[] _usualWorkers = WorkersIn(plan) ?? [1];

    public Configuration[] ReadAll()
    {
        HashSet<string> names = [];
        return Array.ConvertAll(plan.Required("configurations").Items(), entry =>
        {
            entry.AllowOnly("name", "options", "workers", "solver", "arguments");
            PlanNode named = entry.Required("name");
            string name = named.Text().Trim();
            if (name.Length > LongestName)
                throw named.Mistake($"a name has at most {LongestName} characters, to fit into a legend");
            if (!names.Add(name))
                throw named.Mistake($"two configurations are called \"{name}\"");

            try
            {
                return entry["solver"] is { } solver ? ReadBaseline(name, entry, solver) : ReadOurs(name, entry);
            }
            catch (Exception cause) when (cause is ArgumentException or PluginException or FormulaException)
            {
                throw entry.Mistake(Failures.Describe(cause));
            }
        });
    }

    private static int[]? WorkersIn(PlanNode node) =>
        node["workers"]?.DistinctIntegers(1, SolveOptions.MaxWorkers).Order().ToArray();

    private static string[] WordsOf(PlanNode? node) => node switch
    {
        null => [],
        { IsText: true } when node.Value.ValueEquals("") => [],
        { IsText: true } => node.Text().Count('"') % 2 == 0
            ? [.. CommandLineParser.SplitCommandLine(node.Text())]
            : throw node.Mistake("a double quote is not closed"),
        _ => Array.ConvertAll(node.Items(mayBeEmpty: true), word => word.Text()),
    };

    private static string Show(IEnumerable<string> words) =>
        string.Join(' ', words.Select(word => word.Any(char.IsWhiteSpace) ? $"\"{word}\"" : word));

    private static IEnumerable<string> Separate(IEnumerable<string> words) =>
        words.SelectMany(word => word is ['-', '-', ..] ? word.Split('=', 2) : [word]);

    private Configuration ReadOurs(string name, PlanNode entry)
    {
        if (entry["arguments"] is { } arguments)
            throw arguments.Mistake("only a \"solver\" takes arguments; satcluster's own are \"options\"");

        // Names are registered for the whole process, so one configuration's file would redefine another's.
        string[] own = WordsOf(entry["options"]), words = [.. WordsOf(_shared), .. own];
        if (Separate(own).Contains("--plugins"))
            throw entry.Mistake("--plugins holds for every configuration, so it belongs in the plan's own \"options\"");

        (SolveOptions solving, ReadOptions reading) = Parse(words, entry["options"] ?? _shared ?? entry);
        int[] workers = WorkersIn(entry) ?? _usualWorkers;
        foreach (int count in workers)
            (solving with { Workers = count }).Validate();

        return new Configuration
        {
            Name = name,
            CommandLine = Show(words),
            Workers = workers,
            Solving = solving with { Workers = workers[0] },
            Reading = reading,
            Ingredients = [.. HashesOf(words), .. onCluster ? [] : PluginsOf(solving)],
        };
    }

    private Configuration ReadBaseline(string name, PlanNode entry, PlanNode solver)
    {
        if ((entry["options"] ?? entry["workers"]) is { } ours)
            throw ours.Mistake("this is for satcluster; an external solver takes \"arguments\"");

        // Of the shared options, a baseline needs the reader's and those that register solvers.
        (SolveOptions solving, ReadOptions reading) = Parse(WordsOf(_shared), _shared ?? entry);
        string[] arguments = WordsOf(entry["arguments"]);
        ExternalSolver program = Find(solver.Text());
        var baseline = new ExternalSolver(
            program.Name, program.Executable, [.. program.Arguments, .. arguments.Select(FromHome)]);
        return new Configuration
        {
            Name = name,
            CommandLine = Show([solver.Text(), .. arguments]),
            Workers = [1],
            Solving = solving,
            Reading = reading,
            Ingredients = IngredientsOf(baseline),
            Baseline = baseline,
        };
    }

    private ExternalSolver Find(string solver)
    {
        if (Path.GetFileName(solver) != solver)
            return new ExternalSolver(Path.GetFileName(solver), Path.GetFullPath(solver, home), []);

        Plugins.AllowSolver(solver);
        return Plugins.SolverNamed(solver);
    }

    private (SolveOptions, ReadOptions) Parse(string[] words, PlanNode place)
    {
        try
        {
            (SolveOptions solving, ReadOptions reading) = PlanFlags.Parse([.. Separate(words).Select(FromHome)]);
            return (solving with { Timeout = timeout }, reading);
        }
        catch (Exception cause) when (cause is UsageException or ArgumentException or PluginException)
        {
            throw place.Mistake(Failures.Describe(cause));
        }
    }

    /// <summary>Makes a file's path absolute, also in FILE:TYPE. A word with no dot or slash is a name.</summary>
    private string FromHome(string word) =>
        word.AsSpan().ContainsAny('.', '/') && new[] { word, word.Split(':')[0] }.Any(IsFileAtHome)
            ? Path.GetFullPath(word, home)
            : word;

    private bool IsFileAtHome(string path) => File.Exists(Path.Combine(home, path));

    private string[] PluginsOf(SolveOptions solving) =>
    [
        SplitHeuristics.BuiltIn.Contains(solving.Split)
            ? ""
            : $"{Plugins.HeuristicNamed(solving.Split)().GetType().Module.ModuleVersionId}",
        .. solving.External is { } name ? IngredientsOf(Plugins.SolverNamed(name)) : [],
    ];

    private string[] IngredientsOf(ExternalSolver solver)
    {
        string program = ProgramPath.Find(solver.Executable)
            ?? throw new PluginException($"there is no program {solver.Executable}");
        return [PlanFormula.HashOf(program, cancellation), .. solver.Arguments, .. HashesOf(solver.Arguments)];
    }

    private IEnumerable<string> HashesOf(IEnumerable<string> words) => Separate(words)
        .Select(FromHome)
        .Where(path => File.Exists(path) && new FileInfo(path).Length > 0)
        .Select(path => PlanFormula.HashOf(path, cancellation));
}
