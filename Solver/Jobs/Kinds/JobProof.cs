using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Proofs.Assembling;
using SatCluster.Solver.Proofs.Checking;
using SatCluster.Solver.Proofs.Checking.Shared;
using SatCluster.Solver.Proofs.Logging;

namespace SatCluster.Solver.Jobs.Kinds;

/// <summary>A job's proof: its logs, and the assembly and check that come before an unsatisfiable answer.</summary>
internal sealed class JobProof : IJobProof
{
    private readonly Formula _formula;
    private readonly SolveOptions _options;
    private readonly Action<Stream>? _keeper;
    private readonly ProofLog _log;

    /// <exception cref="ProofException">
    /// The proof's path cannot be written, which is better known before the search.
    /// </exception>
    public JobProof(Formula formula, SolveOptions options, ISearchDriver? driver = null)
    {
        if (options.ProofPath is not null)
            ProofFile.EnsureWritable(options.ProofPath);
        _formula = formula;
        _options = options;
        _keeper = driver?.ProofKeeper;
        Workspace = new ProofWorkspace(parentDirectory: null, driver?.Resumption?.FirstLog ?? 1);
        _log = Workspace.OpenLog();
    }

    public ProofWorkspace Workspace { get; }

    public IProofLog Log => _log;

    public ClauseSet BeginSearch(ClauseSet simplified)
    {
        Workspace.CommonVariables = simplified.VariableCount;
        return simplified;
    }

    /// <summary>Writes and checks the proof as the options ask. Every worker's log must be closed.</summary>
    public void Conclude(ProvenClause conclusion, int[] failed, CancellationToken cancellation) =>
        Conclude(_formula, conclusion, failed, cancellation);

    public void ConcludeContradiction(int assumption, CancellationToken cancellation)
    {
        Formula naming = _formula;
        if (!_formula.Names.TryFromDimacs(assumption, out Literal literal))
        {
            // A proof numbers a variable that no clause has one above the declared count.
            naming = new Formula(_formula.Clauses, _formula.Names, Math.Abs(assumption) - 1, []);
            literal = new Variable(_formula.Clauses.VariableCount).WithValue(assumption > 0);
        }

        Conclude(naming, new ProvenClause([~literal, literal]), [assumption, -assumption], cancellation);
    }

    public void Dispose()
    {
        // In this order, a log that no proof needs is not written out.
        Workspace.Dispose();
        _log.Dispose();
    }

    private void Conclude(Formula naming, ProvenClause conclusion, int[] failed, CancellationToken cancellation)
    {
        _log.Dispose();
        if (!_options.Verify && _keeper is null)
        {
            ProofFile.Write(Workspace, naming, conclusion, _options.ProofPath!, _options.ProofFormat, cancellation);
            return;
        }

        // The user's path may be a pipe, and must never get a proof that fails, so the check reads a scratch copy.
        try
        {
            using FileStream scratch = OpenScratchFile();
            bool isWanted = _options.ProofPath is not null || _keeper is not null;
            ProofFormat format = isWanted ? _options.ProofFormat : ProofFormat.BinaryLrat;
            ProofAssembler.Assemble(Workspace, naming, conclusion, scratch, format, cancellation);
            scratch.Position = 0;
            if (_options.Verify)
                Check(scratch, failed, cancellation);

            scratch.Position = 0;
            _keeper?.Invoke(scratch);
            if (_options.ProofPath is not null)
                ProofFile.Write(_options.ProofPath, target => Copy(scratch, target, cancellation));
        }
        catch (Exception exception) when (ProofException.IsDiskTrouble(exception))
        {
            throw ProofException.Cannot($"keep the proof for its check in {Path.GetTempPath()}", exception);
        }
    }

    private void Check(Stream proof, int[] failed, CancellationToken cancellation)
    {
        ProofVerdict verdict = ProofChecker.Check(_formula, proof, failed, cancellation);
        if (!verdict.Holds)
            throw ProofException.FailedCheck(verdict.Reason);
    }

    /// <summary>The operating system reclaims the file however the process ends.</summary>
    private static FileStream OpenScratchFile()
    {
        string path = Path.Combine(Path.GetTempPath(), $"satcluster-{Guid.NewGuid():N}.proof");
        FileOptions options = OperatingSystem.IsWindows() ? FileOptions.DeleteOnClose : FileOptions.None;
        var file = new FileStream(path, FileMode.CreateNew, FileAccess.ReadWrite, FileShare.None, 0, options);
        if (!OperatingSystem.IsWindows())
            File.Delete(path);
        return file;
    }

    private static void Copy(FileStream source, Stream target, CancellationToken cancellation)
    {
        byte[] buffer = new byte[1 << 16];
        source.Position = 0;
        while (source.Read(buffer) is > 0 and int length)
        {
            cancellation.ThrowIfCancellationRequested();
            target.Write(buffer, 0, length);
        }
    }
}
