using System.CommandLine;
using System.Globalization;
using SatCluster.Benchmark.Inputs;
using SatCluster.Benchmark.Reports;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;
using SatCluster.Support.Structured;

namespace SatCluster.Benchmark.Figures;

internal sealed class ListingFigure : Figure
{
    private const int Variables = 50;

    private readonly Option<int> _models;
    private readonly Option<int> _workers;
    private readonly Option<int> _patience;
    private readonly Option<int> _repeats;

    public ListingFigure()
        : base("listing", "Listing all models into a file, beside picosat --all")
    {
        _models = Declare("--models", "The fewest models that the formula is to have", 1_000_000);
        _workers = Declare("--workers", "Our threads", 1);
        _patience = Declare("--timeout", "Seconds after which a run is stopped", 60);
        _repeats = DeclareRepeats(1);
    }

    protected override void Measure(ParseResult arguments, Workspace bench)
    {
        (ClauseSet clauses, long count) = FormulaWith(arguments.GetValue(_models), bench.Cancellation);
        Instance instance = LargeFormulas.Write(bench, "random 3-SAT", clauses);
        string output = bench.NewPath();
        int workers = arguments.GetValue(_workers);
        Markdown.Paragraph(
            $"Random 3-SAT of {Variables} variables and {clauses.Count} clauses, with {count:N0} models. " +
            "Each list is checked: all are models, none is repeated, and their number is the count.");
        new Duel($"satcluster enumerate --workers {workers}", "picosat --all")
            .Run(
                arguments.GetValue(_repeats),
                () => List(bench.Product, "enumerate", $"--workers={workers}"),
                () => List(Workspace.Require("picosat"), "--all"))
            .Print();

        ProgramRun List(params string[] command)
        {
            ProgramRun run = bench.Run(
                ["sh", "-c", "exec \"$@\" > \"$0\"", output, .. command, instance.Path], arguments.GetValue(_patience));
            (string name, HashSet<long> models) = (Path.GetFileName(command[0]), []);
            if (!ModelsIn(output).All(model => IsModel(clauses, model) && models.Add(model)))
                bench.Judge.Fault($"{name} listed a wrong or repeated model");
            else if (run.Killed && command[0] != bench.Product)
                Markdown.Paragraph($"{name} was stopped after {models.Count:N0} models, so its time is a lower bound.");
            else if (models.Count != count)
                bench.Judge.Fault($"{name} listed {models.Count} models, not {count}");
            return run;
        }
    }

    /// <summary>Adds random clauses for as long as enough models are left.</summary>
    private static (ClauseSet Clauses, long Count) FormulaWith(int models, CancellationToken cancellation)
    {
        var random = new Random(1);
        Literal[][] all = [.. Enumerable.Range(0, 5 * Variables).Select(_ => ClauseDraft.Pick(random, Variables, 3))];
        for (int length = all.Length; ; length--)
        {
            ClauseSet clauses = RandomClauses.ToClauseSet(Variables, all[..length]);
            long count = (long)Enumerator.Count(new Formula(clauses), new() { Workers = 1 }, cancellation);
            if (count >= models)
                return (clauses, count);
        }
    }

    /// <summary>Each model as a bit for each variable. One may run over several lines.</summary>
    private static IEnumerable<long> ModelsIn(string path)
    {
        long model = 0;
        foreach (string line in File.ReadLines(path).Where(line => line.StartsWith('v')))
        {
            foreach (string word in line.Split(' ', StringSplitOptions.RemoveEmptyEntries).Skip(1))
            {
                if (word == "0")
                    yield return model;
                if (word[0] != '-')
                    model = word == "0" ? 0 : model | (1L << (int.Parse(word, CultureInfo.InvariantCulture) - 1));
            }
        }
    }

    private static bool IsModel(ClauseSet clauses, long model)
    {
        Span<bool> values = stackalloc bool[Variables];
        for (int variable = 0; variable < Variables; variable++)
            values[variable] = ((model >> variable) & 1) != 0;
        return clauses.FindFalsified(values) < 0;
    }
}
