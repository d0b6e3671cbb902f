using SatCluster.Benchmark.Running;

namespace SatCluster.Benchmark.Reports;

/// <summary>Runs our command and a rival in turn, and prints the medians with their ratio.</summary>
internal sealed class Duel(string ours, string rival)
{
    private readonly List<(ProgramRun Ours, ProgramRun Rival)> _rounds = [];

    public Duel Run(int repeats, Func<ProgramRun> runOurs, Func<ProgramRun> runRival)
    {
        for (int round = 1; round <= repeats; round++)
        {
            _rounds.Add((runOurs(), runRival()));
            Console.Error.WriteLine($"{round}: {_rounds[^1].Ours.Seconds:F3} s, {_rounds[^1].Rival.Seconds:F3} s");
        }

        return this;
    }

    public void Print()
    {
        string[][] rows = [Row("wall time, ms", run => run.Seconds * 1000)];
        if (_rounds[0].Ours.PeakMegabytes > 0)
            rows = [.. rows, Row("peak memory, MB", run => run.PeakMegabytes)];
        Markdown.Table([$"median of {_rounds.Count} (range)", ours, rival, "ratio"], rows);
    }

    private string[] Row(string name, Func<ProgramRun, double> figure)
    {
        double[] left = [.. _rounds.Select(round => figure(round.Ours))];
        double[] right = [.. _rounds.Select(round => figure(round.Rival))];
        return [name, Spread(left), Spread(right), Markdown.Number(left.Median() / right.Median())];
    }

    private static string Spread(double[] values) => $"{values.Median():N0} ({values.Min():N0} to {values.Max():N0})";
}
