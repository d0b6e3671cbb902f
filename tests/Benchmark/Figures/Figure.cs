using System.CommandLine;
using System.ComponentModel;
using SatCluster.Benchmark.Running;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;

namespace SatCluster.Benchmark.Figures;

/// <summary>A command that measures one thing. Tables go to standard output, progress to standard error.</summary>
internal abstract class Figure : Command
{
    private readonly Option<string> _product = new("--satcluster")
    {
        Description = "The published satcluster command",
        DefaultValueFactory = _ => "satcluster",
    };

    private readonly Option<string?> _answers = new("--answers")
    {
        Description = "A tab-separated table with the columns file and answer (sat or unsat)",
    };

    protected Figure(string name, string description)
        : base(name, description)
    {
        Add(_product);
        Add(_answers);
        SetAction((arguments, cancellation) => Task.Run(() => Run(arguments, cancellation), CancellationToken.None));
    }

    protected abstract void Measure(ParseResult arguments, Workspace bench);

    protected Argument<string[]> DeclarePaths()
    {
        var paths = new Argument<string[]>("paths")
        {
            Description = "Formulas, folders of them, or .txt lists of them",
            Arity = ArgumentArity.OneOrMore,
        };
        Add(paths);
        return paths;
    }

    /// <summary>Adds an option that takes a positive number.</summary>
    protected Option<int> Declare(string name, string description, int standard)
    {
        var option = new Option<int>(name) { Description = description, DefaultValueFactory = _ => standard };
        option.Validators.Add(result =>
        {
            if (result.Tokens is [var token] && int.TryParse(token.Value, out int value) && value < 1)
                result.AddError($"{name} must be at least 1.");
        });
        Add(option);
        return option;
    }

    /// <summary>Adds an option that takes some of the <paramref name="names"/>, separated by commas.</summary>
    protected Option<string[]> DeclareChoices(string name, string description, string[] names)
    {
        var option = new Option<string[]>(name)
        {
            Description = $"{description}, separated by commas: {string.Join(", ", names)}",
            CustomParser = result =>
            {
                string[] chosen = [.. result.Tokens.SelectMany(token => token.Value.Split(',')).Distinct()];
                foreach (string unknown in chosen.Except(names))
                    result.AddError($"{name} takes {string.Join(", ", names)}; not '{unknown}'.");
                return chosen;
            },
        };
        Add(option);
        return option;
    }

    protected Option<Strategy> DeclareStrategy(Strategy standard)
    {
        var option = new Option<Strategy>("--strategy")
        {
            Description = "How a single formula is solved",
            DefaultValueFactory = _ => standard,
        };
        Add(option);
        return option;
    }

    protected Option<int> DeclareParallel() => Declare("--parallel", "Runs at a time", 1);

    protected Option<int> DeclareRepeats(int standard) =>
        Declare("--repeats", "Runs of each program, in turn; the median counts", standard);

    private int Run(ParseResult arguments, CancellationToken cancellation)
    {
        try
        {
            var judge = new Judge(arguments.GetValue(_answers));
            using var bench = new Workspace(arguments.GetRequiredValue(_product), judge, cancellation);
            Console.WriteLine($"## {Description}\n\n{Hardware.Describe()}\n");
            Measure(arguments, bench);
            return judge.Report(Console.Out) ? 0 : 1;
        }
        catch (OperationCanceledException)
        {
            return 130;
        }
        catch (Exception error)
            when (error is BenchmarkException or IOException or UnauthorizedAccessException or InvalidDataException
                or Win32Exception or FormulaException)
        {
            Console.Error.WriteLine($"error: {error.Message}");
            return 1;
        }
    }
}
