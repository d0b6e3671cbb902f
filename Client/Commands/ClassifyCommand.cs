using System.CommandLine;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Engines.Classes;

namespace SatCluster.Client.Commands;

internal sealed class ClassifyCommand : FormulaCommand
{
    private readonly Option _json;

    public ClassifyCommand()
        : base("classify", "Name the classes of a formula that are solved in linear time") =>
        _json = this.Switch("--json", "Print {\"classes\": [...]}");

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        string[] names = Classifier.Classify(Read(parsed, stop).Clauses, stop).Names();

        // The names are our own, and need no escaping.
        StandardOutput.WriteLine(parsed.Has(_json)
            ? $"{{\"classes\": [{string.Join(", ", Array.ConvertAll(names, name => $"\"{name}\""))}]}}"
            : names.Length > 0 ? string.Join(' ', names) : "none");
        return ExitCodes.Success;
    }
}
