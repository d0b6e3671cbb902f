using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Remote;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Silo.Api;

/// <summary>
/// Reads submitted formulas. Whatever may be large is read on a thread of its own, lest it hold up grain calls, and
/// only a few at a time, which bounds the memory that callers can claim.
/// </summary>
internal static class FormulaIntake
{
    private const int SmallBytes = 256 << 10;
    private const int LongestError = 4096;

    private static readonly SemaphoreSlim Turns = new(Math.Max(2, Environment.ProcessorCount / 4));

    /// <exception cref="ClusterException">It is not a formula, or is past a limit.</exception>
    public static async Task<Submission> ReadAsync(
        IGatewayGrain gateway, FormulaSource source, JobSpec spec, ReadOptions reading, CancellationToken cancellation)
    {
        using Stream content = source.Open();

        // No compressed format starts with either letter.
        bool isSmall = content.Length <= SmallBytes && content.ReadByte() is 'c' or 'p';
        content.Position = 0;
        if (isSmall)
            return await PrepareAsync();

        await Turns.WaitAsync(cancellation);
        try
        {
            return await Task.Factory
                .StartNew(PrepareAsync, cancellation, TaskCreationOptions.LongRunning, TaskScheduler.Default).Unwrap();
        }
        finally
        {
            Turns.Release();
        }

        async Task<Submission> PrepareAsync()
        {
            using var hashing = new HashingStream(content);
            List<string> warnings = [];
            SolveOptions options = spec.Options;
            Formula formula = Parse(hashing, source.Name, reading, ref options, warnings, cancellation);
            byte[] hash = hashing.Finish(cancellation);
            spec = spec with { Options = options, AnswerIds = AnswerIdsOf(hash, options, reading) };
            return await gateway.PrepareAsync(
                formula, spec with { Warnings = [.. formula.Warnings, .. warnings] }, cancellation);
        }
    }

    /// <summary>In a batch, what cannot be read becomes a job with that error, so every input has a row.</summary>
    public static async Task<Submission> ReadMemberAsync(
        IGatewayGrain gateway, FormulaSource source, JobSpec spec, ReadOptions reading, CancellationToken cancellation)
    {
        string error;
        try
        {
            if (!source.IsUnreadable)
                return await ReadAsync(gateway, source, spec, reading, cancellation);

            using var reader = new StreamReader(source.Open());
            char[] text = new char[LongestError];
            error = FormulaException.Printable(new string(text, 0, reader.ReadBlock(text)));
        }
        catch (ClusterException refusal)
        {
            error = refusal.Message;
        }

        Formula nothing = new FormulaBuilder().Build();
        return await gateway.PrepareAsync(nothing, spec with { Error = error }, cancellation);
    }

    /// <summary>
    /// The id that a local row would have. A job that leaves its workers open also takes the answer of a local batch
    /// that did so on this machine.
    /// </summary>
    private static string[]? AnswerIdsOf(byte[] content, SolveOptions options, ReadOptions reading)
    {
        return !StoredAnswer.Suits(options) ? null
            : options is { Reuse: true, Workers: SolveOptions.MaxWorkers }
                ? [IdOf(options), IdOf(options with { Workers = SolveOptions.Default.Workers })]
                : [IdOf(options)];

        string IdOf(SolveOptions each) => new RowOptions(each, reading).IdOf(content);
    }

    /// <summary>A count or a listing takes options from the formula's comments.</summary>
    private static Formula Parse(
        Stream content,
        string name,
        ReadOptions reading,
        ref SolveOptions options,
        List<string> warnings,
        CancellationToken cancellation)
    {
        try
        {
            if (options.Kind == JobKind.Solve)
                return Formula.Read(content, name, reading, cancellation);

            var lines = new CountingLines();
            Formula formula = lines.Read(content, name, reading, cancellation);
            (int[]? projection, string? multiplier) =
                lines.Interpret(options.Kind == JobKind.Count, chosen: options.Projection is not null, warnings.Add);
            options = options with { Projection = options.Projection ?? projection, Multiplier = multiplier };
            return formula;
        }
        catch (FormulaException fault)
        {
            bool isTooLarge = fault.InnerException is OutOfMemoryException
                || fault.InnerException?.Message.Contains("larger than the limit", StringComparison.Ordinal) == true;
            HttpStatusCode status = isTooLarge ? HttpStatusCode.RequestEntityTooLarge : HttpStatusCode.BadRequest;
            throw new ClusterException(status, fault.Message, fault) { Line = fault.Line };
        }
    }
}
