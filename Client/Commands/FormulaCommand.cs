using System.CommandLine;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;

namespace SatCluster.Client.Commands;

/// <summary>A command that examines one formula without solving it. An interruption is an error here.</summary>
internal abstract class FormulaCommand : Command
{
    private readonly Argument<string> _file;
    private readonly ReadingFlags _reading;

    protected FormulaCommand(string name, string description)
        : base(name, description)
    {
        _file = this.FormulaFile();
        _reading = new ReadingFlags(this);
        SetAction(parsed =>
        {
            using var signal = new StopSignal();
            return Run(parsed, signal.Token);
        });
    }

    protected abstract int Run(ParseResult parsed, CancellationToken stop);

    protected string FileOf(ParseResult parsed) => parsed.GetRequiredValue(_file);

    protected ReadOptions ReadOptionsOf(ParseResult parsed) => _reading.From(parsed);

    protected Formula Read(ParseResult parsed, CancellationToken stop, CountingLines? lines = null)
    {
        string file = FileOf(parsed);
        using Stream content = InputPath.Open(file, stop);
        Formula formula = lines?.Read(content, InputPath.NameOf(file), ReadOptionsOf(parsed), stop)
            ?? Formula.Read(content, InputPath.NameOf(file), ReadOptionsOf(parsed), stop);
        Messages.Warnings(formula);
        return formula;
    }
}
