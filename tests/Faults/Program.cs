using System.CommandLine;
using SatCluster.Faults;
using SatCluster.Support.Postgres;

Option<int> first = new("--first") { Description = "The first seed", DefaultValueFactory = _ => 1 };
Option<int> seeds = new("--seeds") { Description = "How many seeds to run", DefaultValueFactory = _ => 15 };
Option<Fault[]> faults = new("--faults") { Description = "Only these faults", AllowMultipleArgumentsPerToken = true };
Option<int> variables = new("--variables")
{
    Description = "The size of the split jobs",
    DefaultValueFactory = _ => RunOptions.DefaultVariables,
};
Option<string> executable = new("--satcluster") { Description = "The executable, if not the one built with this" };
Option<string> logs = new("--logs") { Description = "The folder for the seeds' journals" };
Option<bool> untimed = new("--untimed") { Description = "Do not fail a seed for a slow recovery" };
Option<bool> verbose = new("--verbose") { Description = "Put Orleans' own log into the journals" };
RootCommand command = new("Strikes real silos and their stores with seeded faults, and checks every job")
{
    first, seeds, faults, variables, executable, logs, untimed, verbose,
};
command.SetAction(RunAsync);
return await command.Parse(args).InvokeAsync();

async Task<int> RunAsync(ParseResult parsed, CancellationToken stop)
{
    if (!OperatingSystem.IsLinux() || parsed.GetValue(seeds) < 1 || parsed.GetValue(variables) < 200)
    {
        Console.Error.WriteLine("The fault run needs Linux, a seed or more, and 200 variables or more.");
        return 1;
    }

    var options = new RunOptions(Directory.CreateDirectory(parsed.GetValue(logs) ?? "artifacts/faults").FullName)
    {
        Variables = parsed.GetValue(variables),
        IsTimed = !parsed.GetValue(untimed),
        Verbose = parsed.GetValue(verbose),
    };
    options = options with
    {
        Executable = parsed.GetValue(executable) ?? options.Executable,
        Faults = parsed.GetValue(faults) is [_, ..] chosen ? [.. chosen.Distinct()] : options.Faults,
    };

    List<SeedReport> reports = [];
    foreach (int seed in Enumerable.Range(parsed.GetValue(first), parsed.GetValue(seeds)))
    {
        TimeSpan start = Waiting.Now;
        using var database = new PostgresServer();
        SeedReport report = await SeededRun.RunAsync(seed, options, database, stop);
        reports.Add(report);
        double seconds = (Waiting.Now - start).TotalSeconds;
        Console.WriteLine(report.Failure is null
            ? $"seed {seed} passed in {seconds:F0} s: {report.Jobs} jobs, {report.Proofs} proofs"
            : $"seed {seed} FAILED: {report.Failure}; see {SeededRun.JournalOf(seed, options)}");
        foreach (Recovery recovery in report.Recoveries)
            Console.WriteLine($"  {recovery}");
    }

    Console.WriteLine("the worst of all seeds");
    foreach (var all in reports.SelectMany(
        report => report.Recoveries).GroupBy(one => one.Fault).OrderBy(all => all.Key))
    {
        var worst =
            new Recovery(all.Key, all.Max(one => one.Stall), all.Max(one => one.NewJob), all.Max(one => one.Setback));
        Console.WriteLine($"  {worst}");
    }

    int failed = reports.Count(report => report.Failure is not null);
    Console.WriteLine($"{reports.Count - failed} passed, {failed} failed");
    return failed == 0 ? 0 : 1;
}
