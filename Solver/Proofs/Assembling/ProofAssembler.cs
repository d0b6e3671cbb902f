using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>Merges a job's logs into one proof of its formula, with only the steps that the conclusion needs.</summary>
internal static class ProofAssembler
{
    /// <summary>Writes a proof whose last step is the conclusion. All the workspace's logs must be closed.</summary>
    /// <exception cref="ProofException">The logs cannot be read, or the stream cannot be written.</exception>
    public static void Write(
        ProofWorkspace workspace,
        Formula formula,
        ProvenClause conclusion,
        Stream stream,
        ProofFormat format,
        CancellationToken cancellation)
    {
        try
        {
            Assemble(workspace, formula, conclusion, stream, format, cancellation);
        }
        catch (Exception exception) when (ProofException.IsDiskTrouble(exception))
        {
            throw ProofException.Cannot("write the proof", exception);
        }
    }

    /// <summary>As <see cref="Write"/>, but leaves the stream's exceptions to a caller that knows its name.</summary>
    public static void Assemble(
        ProofWorkspace workspace,
        Formula formula,
        ProvenClause conclusion,
        Stream stream,
        ProofFormat format,
        CancellationToken cancellation)
    {
        using var proof = new LoggedProof(workspace, formula.Clauses.Count);
        using var output = new ProofOutput(stream, format is ProofFormat.BinaryLrat or ProofFormat.BinaryDrat);
        IStepWriter writer = format is ProofFormat.Lrat or ProofFormat.BinaryLrat
            ? new LratWriter(proof, output)
            : new DratWriter(formula, output);
        var names = new OutputNames(formula, workspace.CommonVariables);

        int slot = conclusion.Id == 0 ? 0 : proof.Slots.SlotOf(conclusion.Id);
        if (proof.Slots.IsInput(slot))
            WriteUnlogged(conclusion.Literals, slot, names, writer);
        else
            WriteSteps(proof, new Trimmer(proof).Schedule(slot, cancellation), names, writer, cancellation);
        output.Flush();
    }

    private static void WriteUnlogged(Literal[] conclusion, int inputId, OutputNames names, IStepWriter writer)
    {
        HashSet<int> codes = [.. conclusion.Select(literal => literal.Code)];
        if (inputId == 0 && !conclusion.Any(literal => codes.Contains((~literal).Code)))
            throw new ProofException("The conclusion has no derivation in the proof logs.");
        writer.AddUnlogged(names.Rename(codes.ToArray(), log: 0), inputId == 0 ? [] : [inputId]);
    }

    private static void WriteSteps(
        LoggedProof proof, List<int> schedule, OutputNames names, IStepWriter writer, CancellationToken cancellation)
    {
        for (int index = schedule.Count - 1; index >= 0; index--)
        {
            cancellation.ThrowIfCancellationRequested();
            int slot = schedule[index];
            if (slot < 0)
                writer.Delete(-slot);
            else
                writer.Add(slot, names.Rename(proof.LiteralCodesOf(slot), proof.Slots.LogOf(slot)));
        }
    }
}
