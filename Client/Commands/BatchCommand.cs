using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.Batches;
using SatCluster.Silo.Batches.Inputs;
using SatCluster.Silo.Batches.Rows;

namespace SatCluster.Client.Commands;

internal sealed class BatchCommand : Command
{
    private readonly Argument<string[]> _paths = new("PATH")
    {
        Description = "Formulas, folders, and tar or zip archives",
        Arity = ArgumentArity.ZeroOrMore,
    };

    private readonly Option<string> _out;
    private readonly Option<string> _list;
    private readonly Option<string> _data;
    private readonly Option _models;
    private readonly Option _json;
    private readonly Option<string> _proofs;
    private readonly SolvingFlags _solving;
    private readonly ReadingFlags _reading;

    public BatchCommand()
        : base("batch", "Solve many formulas on an embedded silo. Exits 0, or 1 if any row is an error")
    {
        Arguments.Add(_paths);
        _out = this.Valued("--out", "FILE", "Write a row for each formula there: a .jsonl or .csv file");
        _out.Required = true;
        _list = this.Valued("--list", "FILE", "Read more paths from a file, one a line; - is standard input");
        _data = this.Valued("--data", "DIR", "Store answers there, and reuse those of earlier runs");
        _models = this.Switch("--models", "Put the model into each satisfiable row");
        _json = this.Switch("--json", "Print the summary as JSON");
        _proofs = this.Valued("--proofs", "DIR", "Keep a proof of each unsatisfiable formula there");
        _solving = new SolvingFlags(this);
        _reading = new ReadingFlags(this);
        SetAction(Run);
    }

    private static List<string> ReadList(string list, CancellationToken stop)
    {
        using var reader = new StreamReader(InputPath.Open(list, stop));
        List<string> paths = [];
        while (reader.ReadLine() is { } line)
        {
            if (!string.IsNullOrWhiteSpace(line))
                paths.Add(line);
        }

        return paths;
    }

    private static string? FolderFrom(ParseResult parsed, Option<string> option)
    {
        string? folder = parsed.Text(option);
        return File.Exists(folder)
            ? throw new UsageException($"{option.Name} {folder} is a file, not a folder")
            : folder;
    }

    private int Run(ParseResult parsed)
    {
        using var signal = new StopSignal();
        BatchPlan plan = PlanFrom(parsed, signal.Token);
        var display = new BatchDisplay();
        BatchSummary summary = display.Show(() => Batch.Run(plan, display, signal.Token));
        var report = new SummaryReport(summary, display.SkippedCount, display.Elapsed);
        StandardOutput.WriteLine(parsed.Has(_json) ? report.ToJson() : report.ToText());
        return summary[RowStatus.Error] > 0 ? ExitCodes.Error : ExitCodes.Success;
    }

    private BatchPlan PlanFrom(ParseResult parsed, CancellationToken stop)
    {
        string output = parsed.Text(_out)!;
        string? list = parsed.Text(_list);
        string[] paths = parsed.GetValue(_paths) ?? [];
        if (!RowFile.HasKnownFormat(output))
            throw new UsageException($"--out takes a file that ends in .jsonl or .csv, not '{output}'");
        if (paths.Length == 0 && list is null)
            throw new UsageException("batch needs a PATH or --list");

        Outputs.Check(_out.Name, output, list, Array.Find(paths, path => path == InputPath.StandardInput));
        var plan = new BatchPlan(paths, output, _reading.From(parsed), _solving.From(parsed, _proofs))
        {
            Models = parsed.Has(_models),
            ProofFolder = FolderFrom(parsed, _proofs),
            DataFolder = FolderFrom(parsed, _data),
        };
        return list is null ? plan : plan with { Paths = paths.Concat(ReadList(list, stop)) };
    }
}
