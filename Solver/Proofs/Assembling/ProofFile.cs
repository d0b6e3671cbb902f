using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>Writes a proof as a <see cref="WholeFile"/>.</summary>
internal static class ProofFile
{
    private const string Subject = "proof";

    /// <inheritdoc cref="WholeFile.EnsureWritable"/>
    public static void EnsureWritable(string path) => WholeFile.EnsureWritable(path, Subject);

    /// <summary>As <see cref="ProofAssembler.Write"/>. On any failure, a file keeps what it held before.</summary>
    public static void Write(
        ProofWorkspace workspace,
        Formula formula,
        ProvenClause conclusion,
        string path,
        ProofFormat format,
        CancellationToken cancellation) =>
        Write(path, stream => ProofAssembler.Assemble(workspace, formula, conclusion, stream, format, cancellation));

    public static void Write(string path, Action<Stream> write) => WholeFile.Write(path, Subject, write);
}
