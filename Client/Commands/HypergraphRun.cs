using SatCluster.Solver.Formulas;
using SatCluster.Solver.Hypergraphs;
using SatCluster.Solver.Hypergraphs.Rules;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Client.Commands;

/// <summary>Decides one colouring problem, checks the answer, prints it and draws it.</summary>
internal sealed class HypergraphRun(ColouringProblem problem, SolveOptions limits, StoppableRun run, string? dotPath)
{
    public void WriteEncoding(string path) =>
        WholeFile.Write(path, "encoding", file =>
            DimacsWriter.Write(file, new ColouringEncoding(problem, run.Token).Formula, run.Token));

    public int ByRules(bool explain)
    {
        Bihypergraph sets = problem.AsPropertyS(run.Token);
        PrintHeading("rules");
        if (explain)
            run.Print("c Each step leaves E || F: X may contain no set of E, and must meet every set of F.");

        var memory = new MemoryBudget(limits.MemoryLimit ?? ProcessMemory.Limit / 4);
        var rules = new PropertyS(sets, memory, explain ? Explain : null);
        int[]? colouring = rules.Decide(run.Token);
        run.Print($"c unit-prune {rules.UsesOf(SetRule.UnitPrune)}");
        run.Print($"c pure-literal {rules.UsesOf(SetRule.PureLiteral)}");
        run.Print($"c superset {rules.UsesOf(SetRule.Superset)}");
        run.Print($"c splitting {rules.UsesOf(SetRule.Splitting)}");
        run.Print($"c duality {rules.UsesOf(SetRule.Duality)}");
        return Conclude(colouring);

        void Explain(RuleStep step)
        {
            StoppableRun.RequireReader();
            run.Print($"c {step.Describe(sets)}");
        }
    }

    /// <param name="cluster">Where to solve the formula, or null for this machine.</param>
    public int ByEncoding(RemoteJob? cluster)
    {
        var core = new ColouringCore(problem, run.Token);
        var encoding = new ColouringEncoding(core.Problem, run.Token);
        SolveResult result = cluster?.Run(encoding.Formula, comments: "", listed: null, run.Token)
            ?? SatSolver.Solve(encoding.Formula, limits with { Timeout = null }, run.Token);
        PrintHeading("cnf");
        if (result.Verdict != Verdict.Unknown)
            return Conclude(result.Model is { } model ? core.Extend(encoding.Decode(model)) : null);

        run.Token.ThrowIfCancellationRequested();
        return run.GiveUp(result.Reason!);
    }

    private void PrintHeading(string method)
    {
        Bihypergraph graph = problem.Graph;
        run.Print($"c vertices {graph.VertexCount}");
        run.Print(graph.IsPlain ? $"c edges {graph.E.Length}" : $"c sets {graph.E.Length} in E, {graph.F.Length} in F");
        run.Print($"c method {method}");
    }

    private int Conclude(int[]? colouring)
    {
        if (colouring is not null && !problem.IsSolvedBy(colouring))
            throw new InvalidOperationException("the colouring failed its check against the input");

        Bihypergraph graph = problem.Graph;
        int exitCode = run.Answer(colouring is not null);
        for (int vertex = 0; vertex < colouring?.Length; vertex++)
        {
            string value = graph.IsPlain ? $"{colouring[vertex] + 1}" : colouring[vertex] == 0 ? "in" : "out";
            run.Print($"v {SetText.Of(graph, vertex)} {value}");
        }

        if (dotPath is not null)
            WholeFile.Write(dotPath, "drawing", file => Draw(file, colouring));
        return exitCode;
    }

    private void Draw(Stream file, int[]? colouring)
    {
        using var text = new StreamWriter(file, leaveOpen: true) { NewLine = "\n" };
        GraphvizWriter.Write(text, problem.Graph, colouring);
    }
}
