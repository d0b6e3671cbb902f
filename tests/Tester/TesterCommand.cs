using System.CommandLine;
using System.Diagnostics;
using SatCluster.Solver.Formulas;
using SatCluster.Support;
using SatCluster.Tester.Cases;

namespace SatCluster.Tester;

internal sealed class TesterCommand : RootCommand
{
    private const int DefaultRuns = 1000;

    private readonly Option<int> _seed = new("--seed") { Description = "The first run's seed; the next ones count up" };
    private readonly Option<int?> _runs = new("--runs") { Description = $"How many runs (default: {DefaultRuns})" };
    private readonly Option<double?> _minutes = new("--minutes") { Description = "Starts runs for this long" };
    private readonly Option<Driver?> _driver = new("--driver") { Description = "Only this driver" };
    private readonly Option<string?> _formula = new("--formula") { Description = "Uses this file's clauses instead" };
    private readonly Option<bool> _noPeer = new("--no-peer") { Description = "Does not ask cadical" };
    private readonly Option<string> _out = WithDefault("--out", "The folder for failing cases", "artifacts/tester");
    private readonly Option<ushort> _failures = WithDefault<ushort>("--failures", "Stops after this many failures", 1);
    private readonly Option<ushort> _hang = WithDefault<ushort>("--hang", "Seconds after which a run has hung", 60);
    private readonly Option<ushort> _shrink = WithDefault<ushort>("--shrink", "Seconds for shrinking a failure", 30);

    private TesterCommand()
        : base("Draws formulas, options and interruptions from a seed, and checks every answer and proof.")
    {
        Option[] options = [_seed, _runs, _minutes, _driver, _formula, _noPeer, _out, _failures, _hang, _shrink];
        Array.ForEach(options, Add);
        SetAction(RunAsync);
    }

    private static Task<int> Main(string[] args)
    {
        Trace.Listeners.Clear();
        Trace.Listeners.Add(new ThrowingListener());
        return new TesterCommand().Parse(args).InvokeAsync();
    }

    private static Option<T> WithDefault<T>(string name, string description, T value) =>
        new(name) { Description = description, DefaultValueFactory = _ => value };

    private async Task<int> RunAsync(ParseResult arguments, CancellationToken cancellation)
    {
        if (arguments.GetValue(_runs) <= 0 || arguments.GetValue(_minutes) <= 0
            || arguments.GetValue(_failures) == 0 || arguments.GetValue(_hang) == 0)
        {
            Console.Error.WriteLine("error: --runs, --minutes, --failures and --hang must be positive.");
            return 1;
        }

        var oracle = new Oracle(arguments.GetValue(_noPeer) ? null : Executables.Find("cadical"));
        Console.WriteLine($"Seeds from {arguments.GetValue(_seed)}. UNSAT is held against {oracle.Description}.");
        await using var runner = new CaseRunner(oracle, TimeSpan.FromSeconds(arguments.GetValue(_hang)));
        var campaign = new Campaign(
            runner, arguments.GetRequiredValue(_out), TimeSpan.FromSeconds(arguments.GetValue(_shrink)), Console.Out);
        try
        {
            return await campaign.RunAsync(Cases(arguments, cancellation), arguments.GetValue(_failures)) == 0 ? 0 : 1;
        }
        catch (Exception error) when (error is FormulaException or IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"error: {error.Message}");
            return 1;
        }
    }

    private IEnumerable<Case> Cases(ParseResult arguments, CancellationToken cancellation)
    {
        double? minutes = arguments.GetValue(_minutes);
        int runs = arguments.GetValue(_runs) ?? (minutes is null ? DefaultRuns : int.MaxValue);
        var clock = Stopwatch.StartNew();
        return Enumerable.Range(0, runs)
            .TakeWhile(_ => !cancellation.IsCancellationRequested && !(clock.Elapsed.TotalMinutes >= minutes))
            .Select(run => CaseGenerator.Draw(unchecked(arguments.GetValue(_seed) + run), arguments.GetValue(_driver)))
            .Select(test => arguments.GetValue(_formula) is string path ? CaseFile.Read(path, test) : test);
    }
}
