using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Preprocessing;

namespace SatCluster.Client.Commands;

internal sealed class SimplifyCommand : FormulaCommand
{
    private readonly Option<string> _purl;

    public SimplifyCommand()
        : base("simplify", "Print an equivalent, simpler formula as DIMACS. Exits 20 if it holds the empty clause")
    {
        _purl = this.Valued("--purl", "K", "Remove every literal that PURL finds removable at level K");
        _purl.Required = true;
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        int level = (int)parsed.Integer(_purl, 1, ExactPurl.MaxLevel)!;
        Formula formula = Read(parsed, stop);
        ClauseSet simplified = ExactPurl.Simplify(formula.Clauses, level, stop);
        using var output = new StandardOutput();
        DimacsWriter.Write(output, formula, simplified, stop);
        return simplified is { Count: 1, LiteralCount: 0 } ? ExitCodes.Unsatisfiable : ExitCodes.Success;
    }
}
