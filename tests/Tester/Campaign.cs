using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Tester.Cases;

namespace SatCluster.Tester;

/// <summary>Runs case after case, and leaves a small file in <paramref name="folder"/> for each failure.</summary>
internal sealed class Campaign(CaseRunner runner, string folder, TimeSpan shrinkLimit, TextWriter output)
{
    private const int TriesWithThreads = 3;

    private readonly HashSet<string> _shrunkKinds = [];

    /// <summary>Returns the number of failures.</summary>
    public async Task<int> RunAsync(IEnumerable<Case> cases, int mostFailures)
    {
        Directory.CreateDirectory(folder);

        // A crash in unsafe code ends the process without a word. This file then names the case.
        string marker = Path.Combine(folder, $"running-{Environment.ProcessId}.txt");
        var summary = new CampaignSummary();
        var clock = Stopwatch.StartNew();
        (int Seed, TimeSpan Time) slowest = default;
        int runs = 0, failures = 0;
        foreach (Case test in cases.TakeWhile(_ => failures < mostFailures && !runner.IsStuck))
        {
            await File.WriteAllTextAsync(marker, $"{CaseFile.ReplayCommand(test)}\n");
            TimeSpan began = clock.Elapsed;
            try
            {
                summary.Add(test.Driver, await runner.RunAsync(test));
                if (runs > 0 && clock.Elapsed - began > slowest.Time)
                    slowest = (test.Seed, clock.Elapsed - began);
            }
            catch (Exception failure)
            {
                failures++;
                await ReportAsync(test, failure);
            }

            if (++runs % 1000 == 0)
                output.WriteLine($"{runs} runs, {failures} failed, {clock.Elapsed.TotalSeconds:F0} s");
        }

        File.Delete(marker);
        output.WriteLine();
        summary.Print(output);
        output.WriteLine($"\n{runs} runs in {clock.Elapsed.TotalSeconds:F1} s, {failures} failed.");
        if (slowest.Time > TimeSpan.Zero)
            output.WriteLine($"The slowest was seed {slowest.Seed}, with {slowest.Time.TotalSeconds:F1} s.");
        return failures;
    }

    private static string KindOf(Exception failure) =>
        failure is FaultException fault ? fault.Kind : $"{failure.GetType()} in {failure.TargetSite}";

    private async Task ReportAsync(Case test, Exception failure)
    {
        output.WriteLine($"\nFAILED seed {test.Seed}: {(failure is FaultException ? failure.Message : failure)}");
        foreach (string line in test.Describe())
            output.WriteLine($"  {line}");
        output.WriteLine($"  replay: {CaseFile.ReplayCommand(test)}");

        string kind = KindOf(failure);
        int tries = test.Driver is Driver.Engine or Driver.Faults ? 1 : TriesWithThreads;
        Case small = kind != CaseRunner.Hang && _shrunkKinds.Add(kind)
            ? test.With(await new Shrinker(test.Clauses, StillFails, shrinkLimit).ShrinkAsync())
            : test;
        string path = Path.Combine(folder, $"{test.Driver.ToString().ToLowerInvariant()}-{test.Seed}.cnf");
        CaseFile.Write(path, small);
        output.WriteLine($"  with {small.Clauses.Count} clauses: {CaseFile.ReplayCommand(small, path)}");

        async Task<bool> StillFails(ClauseSet clauses)
        {
            for (int left = tries; left > 0 && !runner.IsStuck; left--)
            {
                try
                {
                    await runner.RunAsync(test.With(clauses));
                }
                catch (Exception again)
                {
                    return KindOf(again) == kind;
                }
            }

            return false;
        }
    }
}
