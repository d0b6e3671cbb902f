using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Solver.Engines.Cdcl.Preprocessing;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Published.LiteralRemoval;

namespace SatCluster.Client.Commands;

internal sealed class SimplifyCommand : FormulaCommand
{
    private readonly Option<string> _purl;
    private readonly Option<string> _map;

    public SimplifyCommand()
        : base("simplify", "Print a simpler formula as DIMACS. Exits 20 if it holds the empty clause")
    {
        _map = this.Valued("--map", "OUT", "Write the map with which 'extend' turns its models into the original's");
        _purl = this.Valued("--purl", "K", "Only remove the literals that PURL finds at level K; keeps all models");
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        long? level = parsed.Integer(_purl, 1, ExactPurl.MaxLevel);
        string? map = parsed.Text(_map);
        if (map is not null)
        {
            Outputs.Check(_map.Name, map, FileOf(parsed));
            Outputs.CheckFolderOf(_map.Name, map);
        }

        var counting = new CountingLines();
        Formula formula = Read(parsed, stop, counting);
        (ClauseSet simplified, ModelExtension extension, _, _) = level is null
            ? Preprocessor.RunThoroughly(formula.Clauses, stop)
            : new Simplification(ExactPurl.Simplify(formula.Clauses, (int)level, stop), new(), 0, "purl");
        bool isRefuted = simplified is { Count: 1, LiteralCount: 0 };
        if (map is not null)
            WholeFile.Write(map, "map", file => ModelMap.Write(file, formula, extension, stop));
        else if (extension.Count > 0 && !isRefuted)
            Messages.Warning("variables were removed, so a model of this formula needs the map that --map writes");

        if (level is null && !counting.IsEmpty)
            Messages.Warning("the number of models changes, so the lines for counters are dropped; --purl keeps both");

        using var output = new StandardOutput();
        DimacsWriter.Write(output, formula, simplified, stop);
        if (level is not null)
            counting.WriteTo(output);
        return isRefuted ? ExitCodes.Unsatisfiable : ExitCodes.Success;
    }
}
