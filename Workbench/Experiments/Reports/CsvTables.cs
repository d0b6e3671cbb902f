using CsvHelper;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Jobs.Options;
using SatCluster.Workbench.Experiments.Measuring;
using SatCluster.Workbench.Experiments.Plans;
using SatCluster.Workbench.Experiments.Results;

namespace SatCluster.Workbench.Experiments.Reports;

/// <summary>An experiment's CSV files. docs/experiments.md describes the columns; a new one goes at the end.</summary>
internal static class CsvTables
{
    public static void WriteRuns(Stream output, Findings findings) => Write(
        output,
        "formula,configuration,workers,seed,status,wrong,seconds,makespan,ticks,cubes,method,rests_on,error,reason," +
        "options,formula_sha256,version,machine,key,cpu_seconds,peak_memory_bytes,engine_memory_bytes,conflicts",
        findings.Runs.Select(RunRow));

    public static void WriteSummary(Stream output, Findings findings) => Write(
        output,
        "configuration,workers,unit,runs,solved,sat,unsat,par2,par2_sd,par2_min,par2_max,speedup,efficiency," +
        "speedup_of_sum,speedup_formulas,cut_short",
        findings.Comparisons.SelectMany(SummaryRows));

    public static void WriteCubes(Stream output, Findings findings) => Write(
        output,
        "formula,configuration,workers,seed,ticks_from,ticks_below,cubes",
        from run in findings.Runs
        from bin in run.Record.CubeCosts ?? []
        select (object?[])
            [.. NamesOf(run), bin.Key == 0 ? 0 : FirstTickOf(bin.Key), FirstTickOf(bin.Key + 1), bin.Value]);

    private static long FirstTickOf(int bin) => (long)Math.Ceiling(CostHistogram.StartOf(bin));

    private static object?[] NamesOf(FinishedRun finished) =>
        [finished.Run.Formula.Name, .. NamesOf(finished.Run.Variant), finished.Run.Seed];

    private static object?[] NamesOf(Variant variant) =>
        [variant.Configuration.Name, variant.Configuration.Baseline is null ? variant.Workers : null];

    private static object?[] RunRow(FinishedRun run) =>
    [
        .. NamesOf(run), KebabCase.Of(run.Record.Status), run.IsWrong ? "true" : "false", run.Record.Seconds,
        run.Record.Makespan, run.Record.Ticks, run.Record.Cubes, run.Record.Method, run.Record.RestsOn,
        run.Record.Error, run.Record.Reason, run.Record.Options?.GetRawText(), run.Run.Formula.Sha256,
        run.Record.Version, run.Record.Machine, run.Record.Key, run.Record.CpuSeconds, run.Record.PeakMemoryBytes,
        run.Record.EngineMemoryBytes, run.Record.Conflicts,
    ];

    private static IEnumerable<object?[]> SummaryRows(Comparison comparison)
    {
        Dictionary<Variant, SpeedUp> speedUps =
            SpeedUp.CurvesOf(comparison).SelectMany(curve => curve).ToDictionary(step => step.Variant);
        foreach (Variant variant in comparison.Variants)
        {
            Spread par2 = comparison.Par2Of(variant);
            SpeedUp? step = speedUps.GetValueOrDefault(variant);
            yield return
            [
                .. NamesOf(variant), comparison.Unit, comparison.RunsOf(variant).Count(), comparison.Solved(variant),
                comparison.Solved(variant, RowStatus.Sat), comparison.Solved(variant, RowStatus.Unsat),
                par2.Mean, par2.Deviation, par2.Least, par2.Most,
                step?.Factor, step?.Efficiency, step?.OfTotal, step?.Formulas, comparison.CutShort(variant),
            ];
        }
    }

    private static void Write(Stream output, string header, IEnumerable<object?[]> rows)
    {
        using var csv = CsvWriter.Create(output, new CsvWriterOptions { Injection = CsvInjection.Escape }, true);
        foreach (object?[] row in rows.Prepend(header.Split(',')))
        {
            foreach (object? cell in row)
            {
                // As text, a negative seed would be escaped.
                if (cell is int number)
                    csv.WriteField(number);
                else
                    csv.WriteField(cell is double real ? (double.IsNaN(real) ? "" : $"{real:0.######}") : $"{cell}");
            }

            csv.EndRecord();
        }
    }
}
