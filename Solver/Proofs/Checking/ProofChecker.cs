using System.Text;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Proofs.Checking.Drat;
using SatCluster.Solver.Proofs.Checking.Lrat;
using SatCluster.Solver.Proofs.Checking.Reading;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking;

/// <summary>Checks a proof in LRAT or DRAT, text or binary, plain or compressed, which it knows by content.</summary>
internal static class ProofChecker
{
    /// <summary>
    /// The proof holds if it derives a clause of negated assumptions, such as the empty one. The stream stays open.
    /// </summary>
    /// <exception cref="ProofException">The stream cannot be read, or the check does not fit in memory.</exception>
    public static ProofVerdict Check(
        Formula formula, Stream proof, ReadOnlySpan<int> dimacsAssumptions, CancellationToken cancellation)
    {
        var goal = new ProofGoal(formula, dimacsAssumptions);
        StepReader? reader = null;
        string? foreign = null;
        ProofVerdict verdict;
        try
        {
            using InputBuffer content = Decompression.Open(proof, leaveOpen: true, out var compression, cancellation);
            using InputBuffer? transcoded = TranscodeUtf16(content, cancellation);
            foreign = ForeignProofs.NameOf((transcoded ?? content).Peek(BinaryFormats.Window));
            reader = StepReader.Open(transcoded ?? content, goal);
            verdict = CheckSteps(goal, reader, cancellation);

            // An archive's checksum comes last.
            while (verdict.Holds && compression != Compression.None && content.Peek() is { IsEmpty: false } rest)
                content.Skip(rest.Length);
        }
        catch (InvalidDataException exception)
        {
            verdict = ProofVerdict.Rejected(FormulaException.Printable(exception.Message));
        }
        catch (Exception exception) when (exception is IOException or OutOfMemoryException)
        {
            throw ProofException.Cannot("check the proof", exception);
        }

        foreign = verdict.Holds ? null : foreign ?? verdict.Foreign;
        return verdict with { Format = reader?.Format ?? ProofFormat.Drat, Foreign = foreign };
    }

    private static ProofVerdict CheckSteps(ProofGoal goal, StepReader reader, CancellationToken cancellation)
    {
        bool hasStep = reader.MoveNext();
        if (hasStep && reader.Format is (ProofFormat.Lrat or ProofFormat.BinaryLrat))
            return new LratChecker(goal, cancellation).Check(reader) ?? goal.VerdictWithoutConclusion();

        var checker = new DratChecker(goal, cancellation);
        ProofVerdict verdict = checker.Check(reader, hasStep) ?? goal.VerdictWithoutConclusion();
        return !verdict.Holds && checker.HasWitness ? verdict with { Foreign = "a PR or SR proof" } : verdict;
    }

    // What a redirection in Windows PowerShell writes.
    private static InputBuffer? TranscodeUtf16(InputBuffer content, CancellationToken cancellation)
    {
        Encoding? encoding = content.Peek(2) switch
        {
            [0xFF, 0xFE, ..] => Encoding.Unicode,
            [0xFE, 0xFF, ..] => Encoding.BigEndianUnicode,
            _ => null,
        };
        if (encoding is null)
            return null;
        Stream text = Encoding.CreateTranscodingStream(content, encoding, Encoding.UTF8, leaveOpen: true);
        return new InputBuffer(text, leaveOpen: false, cancellation);
    }
}
