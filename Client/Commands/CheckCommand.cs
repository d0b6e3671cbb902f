using System.CommandLine;
using SatCluster.Client.Arguments;
using SatCluster.Client.Terminal;
using SatCluster.Silo.CommandLine;
using SatCluster.Silo.Inputs;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Formulas.Models;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Client.Commands;

internal sealed class CheckCommand : FormulaCommand
{
    private readonly Option<string> _model;
    private readonly Option<string> _proof;
    private readonly Option<string> _core;
    private readonly Option<string> _assume;

    public CheckCommand()
        : base("check", "Check a model or a proof from any solver. Exits 0 if it holds, 1 with the reason if not")
    {
        _model = this.Valued("--model", "FILE", "A model: v lines, bare literals or a result row");
        _proof = this.Valued("--proof", "FILE", "A proof in LRAT or DRAT, text or binary, plain or compressed");
        _core = this.Valued("--core", "OUT", "Write the clauses that the proof rests on, as DIMACS");
        _assume = this.Valued("--assume", "LITERALS", "The assumptions under which the answer holds");
    }

    protected override int Run(ParseResult parsed, CancellationToken stop)
    {
        if (parsed.Has(_model) == parsed.Has(_proof))
            throw new UsageException("check takes either --model or --proof");
        if (parsed.Has(_core) && parsed.Has(_model))
            throw new UsageException("--core needs --proof");

        string evidence = parsed.Text(_model) ?? parsed.Text(_proof)!;
        Inputs.CheckDistinct(FileOf(parsed), evidence);

        string? core = parsed.Text(_core);
        if (core is not null)
        {
            Outputs.Check(_core.Name, core, FileOf(parsed), evidence);
            Outputs.CheckFolderOf(_core.Name, core);
        }

        int[] assumptions = parsed.Literals(_assume);
        using Stream content = InputPath.Open(evidence, stop);
        Formula formula = Read(parsed, stop);
        if (parsed.Has(_model))
        {
            int[] model = ModelReader.Read(content, InputPath.NameOf(evidence), ReadOptionsOf(parsed), stop);
            return Report("model", ModelChecker.Check(formula, model, assumptions, stop).Reason);
        }

        ProofVerdict verdict = ProofChecker.Check(formula, content, assumptions, stop);
        if (verdict.Foreign is { } foreign)
        {
            throw new FormulaException(
                InputPath.NameOf(evidence), 0, $"this looks like {foreign}, but only LRAT and DRAT can be checked");
        }

        if (verdict.Holds && core is not null)
            WriteCore(core, formula, verdict.Core, stop);
        return Report("proof", verdict.Reason);
    }

    private static int Report(string subject, string? reason)
    {
        StandardOutput.WriteLine(reason is null ? "s VERIFIED" : "s NOT VERIFIED");
        if (reason is null)
            return ExitCodes.Success;

        Messages.Error($"the {subject} does not hold: {reason}");
        return ExitCodes.Error;
    }

    private static void WriteCore(string path, Formula formula, int[] indices, CancellationToken stop)
    {
        var core = new ClauseSetBuilder();
        foreach (int index in indices)
            core.Add(formula.Clauses[index]);
        ClauseSet clauses = core.Build(formula.Clauses.VariableCount);
        WholeFile.Write(path, "core", output => DimacsWriter.Write(output, formula, clauses, stop));
    }
}
