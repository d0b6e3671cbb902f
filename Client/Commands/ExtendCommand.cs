using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Models;
using SatCluster.Solver.Jobs.Kinds;

namespace SatCluster.Client.Commands;

internal sealed class ExtendCommand : FormulaCommand
{
    private readonly Option<string> _map;
    private readonly Option<string> _model;

    public ExtendCommand()
        : base("extend", "Turn any solver's model of a simplified formula into a checked model of the original FILE")
    {
        _map = this.Valued("--map", "FILE", "The map that 'simplify --map' wrote");
        _model = this.Valued("--model", "FILE", "A model of the simplified formula: v lines, literals or a result row");
        _map.Required = _model.Required = true;
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        string map = parsed.Text(_map)!, model = parsed.Text(_model)!;
        Inputs.CheckDistinct(FileOf(parsed), map, model);

        using Stream mapContent = InputPath.Open(map, stop), modelContent = InputPath.Open(model, stop);
        Formula formula = Read(parsed, stop);
        ReadOptions options = ReadOptionsOf(parsed);
        bool[] values = new bool[formula.Clauses.VariableCount];
        foreach (int dimacs in ModelReader.Read(modelContent, InputPath.NameOf(model), options, stop))
        {
            if (formula.Names.TryFromDimacs(dimacs, out Literal literal))
                values[literal.Variable.Index] = dimacs > 0;
        }

        ModelMap.Read(mapContent, InputPath.NameOf(map), formula, options, stop).Extend(values);
        if (formula.Clauses.FindFalsified(values) is var falsified and >= 0)
        {
            Messages.Error($"clause {falsified + 1} is false: the model, map and formula do not belong together");
            return ExitCodes.Error;
        }

        using var output = new StandardOutput();
        var lines = new CompetitionWriter(output);
        CompetitionReport.WriteModel(lines, new UserAssumptions(formula, []).ToCheckedModel(values));
        lines.Flush();
        return ExitCodes.Success;
    }
}
