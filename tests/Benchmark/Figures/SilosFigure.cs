using System.CommandLine;
using System.Diagnostics;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Support.Postgres;

namespace SatCluster.Benchmark.Figures;

internal sealed class SilosFigure : Figure
{
    private static readonly TimeSpan WarmUp = TimeSpan.FromSeconds(20);

    private readonly Argument<string[]> _paths;
    private readonly Option<int> _repeats;
    private readonly Option<Strategy> _strategy;

    public SilosFigure()
        : base("silos", "Two silos of one worker beside one, on PostgreSQL")
    {
        _paths = DeclarePaths();
        _repeats = DeclareRepeats(1);
        _strategy = DeclareStrategy(Strategy.Cubes);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        Instance[] instances = Corpus.Load(bench, arguments.GetRequiredValue(_paths));
        Strategy alone = arguments.GetValue(_strategy);
        using var postgres = new PostgresServer();
        Cost[] one = Time(silos: 1), two = Time(silos: 2);

        Markdown.Paragraph($"From the submission to the last result. Each file alone has the strategy {alone}.");
        Markdown.Table(
            ["work", "one silo (s)", "two silos (s)", "speed-up", "ticks, two over one"],
            instances.Select(instance => instance.Name).Append("all as one batch").Select((name, row) => (string[])
            [
                name,
                Markdown.Number(one[row].Seconds),
                Markdown.Number(two[row].Seconds),
                Markdown.Number(one[row].Seconds / two[row].Seconds),
                Markdown.Number(two[row].Ticks / one[row].Ticks),
            ]));

        Cost[] Time(int silos)
        {
            using var cluster = new ServedCluster(bench, silos, postgres.CreateDatabase());
            Cost Median(Instance[] files, Strategy strategy)
            {
                Cost[] runs = [.. Enumerable.Range(0, arguments.GetValue(_repeats))
                    .Select(_ => SolveAsync(bench, cluster, files, strategy).GetAwaiter().GetResult())];
                return new Cost(runs.Select(run => run.Seconds).Median(), runs.Select(run => run.Ticks).Median());
            }

            // A silo that has been up for a while has compiled its hot code. Until then the compiler takes a fifth of
            // a core in each, which one silo has to spare on two cores and two do not.
            for (var clock = Stopwatch.StartNew(); clock.Elapsed < WarmUp;)
                SolveAsync(bench, cluster, instances[..1], alone).GetAwaiter().GetResult();
            return [.. instances.Select(file => Median([file], alone)), Median(instances, Strategy.Auto)];
        }
    }

    private static async Task<Cost> SolveAsync(
        Workspace bench, ServedCluster cluster, Instance[] instances, Strategy strategy)
    {
        var options = new SolveOptions { Workers = SolveOptions.MaxWorkers, Strategy = strategy };
        Formula[] formulas = Array.ConvertAll(instances, instance => Formula.Read(instance.Path));
        long start = Stopwatch.GetTimestamp();
        var ids = new List<string>();
        foreach ((Instance instance, Formula formula) in instances.Zip(formulas))
            ids.Add(await cluster.Gateway.SubmitAsync(formula, new(instance.Name, options), bench.Cancellation));
        JobView[] jobs = await cluster.WaitAsync([.. ids]);
        double seconds = Stopwatch.GetElapsedTime(start).TotalSeconds;

        foreach ((Instance instance, JobView job) in instances.Zip(jobs))
        {
            IEnumerable<int> model = job.Status == JobStatus.Sat ? await cluster.Gateway.GetModelAsync(job) : [];
            if (job.Status is JobStatus.Sat or JobStatus.Unsat)
                bench.Judge.Examine(Contestant.Ours, instance, job.Result!.Verdict, model);
            else
                bench.Judge.Fault($"{instance.Name} ended as {job.Status}: {job.Error ?? job.Result?.Reason}");
        }

        return new Cost(seconds, jobs.Sum(job => job.Progress.Ticks));
    }

    private readonly record struct Cost(double Seconds, double Ticks);
}
