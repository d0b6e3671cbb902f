using SatCluster.Solver.External;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Client.Terminal;

/// <summary>What <c>solve</c> prints: statistics, the answer and the model.</summary>
internal static class CompetitionReport
{
    public static void Write(Stream output, Formula? formula, SolveOptions options, SolveResult result, TimeSpan time)
    {
        var lines = new CompetitionWriter(output);
        if (formula is not null)
        {
            lines.Text("c variables").Number(formula.VariableCount).EndLine();
            lines.Text("c clauses").Number(formula.ClauseCount).EndLine();
        }

        WriteStatistics(lines, result, time);
        if (result.Verdict == Verdict.Unsatisfiable)
        {
            WriteRefutation(lines, options, result);
        }
        else if (result.Model is { } model)
        {
            if (result.Warning is not null)
                lines.Text("c note ").Text(result.Warning).EndLine();
            WriteModel(lines, model);
        }
        else
        {
            if (result.ClosedShare is { } share)
                lines.Text("c closed ").Text(RoughFigures.Share(share)).EndLine();
            if (result.TimeLeft is { } left)
                lines.Text("c time-left ").Text(RoughFigures.Time(left.TotalSeconds)).EndLine();
            lines.Text("c reason ").Text(result.Reason!).EndLine();
            lines.Text("s UNKNOWN").EndLine();
        }

        lines.Flush();
    }

    public static void WriteModel(CompetitionWriter lines, Model model)
    {
        lines.Text("s SATISFIABLE").EndLine();
        foreach (int literal in model)
            lines.Value(literal);
        lines.Value(0);
    }

    private static void WriteStatistics(CompetitionWriter lines, SolveResult result, TimeSpan time)
    {
        if (result.Method is not null)
            lines.Text("c method ").Text(result.Method).EndLine();
        for (int index = 0; index < result.Rules.Count; index++)
            lines.Text("c rule ").Text(result.Rules[index].Rule).Number(result.Rules[index].Count).EndLine();
        lines.Text("c conflicts").Number(result.Statistics.Conflicts).EndLine();
        lines.Text("c decisions").Number(result.Statistics.Decisions).EndLine();
        lines.Text("c propagations").Number(result.Statistics.Propagations).EndLine();
        lines.Text("c imported-units").Number(result.Statistics.ImportedUnits).EndLine();
        lines.Text("c imported-clauses").Number(result.Statistics.ImportedClauses).EndLine();
        lines.Text("c cubes").Number(result.Cubes).EndLine();
        lines.Text("c ticks").Number(result.Ticks).EndLine();
        if (result.Makespan is { } makespan)
            lines.Text("c simulated-makespan").Number(makespan).EndLine();
        lines.Text("c milliseconds").Number(time.Ticks / TimeSpan.TicksPerMillisecond).EndLine();
    }

    private static void WriteRefutation(CompetitionWriter lines, SolveOptions options, SolveResult result)
    {
        if (result.Method == ExternalSolver.Method)
            lines.Text("c unchecked: cubes were refuted by an external solver").EndLine();
        if (options.CubesOnly)
            lines.Text("c only the given cubes were searched, if there were any").EndLine();
        if (options.Verify)
            lines.Text("c proof verified").EndLine();
        if (options.Assumptions.Count > 0)
        {
            lines.Text("c failed assumptions");
            foreach (int literal in result.FailedAssumptions)
                lines.Number(literal);
            lines.Number(0).EndLine();
        }

        lines.Text("s UNSATISFIABLE").EndLine();
    }
}
