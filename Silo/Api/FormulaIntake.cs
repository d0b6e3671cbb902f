using System.Net;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Storage;
using SatCluster.Remote;
using SatCluster.Silo.Inputs;
using SatCluster.Silo.Rows;
using SatCluster.Solver.Enumeration;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Silo.Api;

/// <summary>Reads submitted formulas. Whatever may be large is read in the room, lest it hold up grain calls.</summary>
internal sealed class FormulaIntake(ReadingRoom room)
{
    private const int SmallBytes = 256 << 10;
    private const int LongestError = 4096;

    /// <exception cref="ClusterException">It is not a formula, or is past a limit.</exception>
    public async Task<Submission> ReadAsync(
        IGatewayGrain gateway, FormulaSource source, JobSpec spec, ReadOptions reading, CancellationToken cancellation)
    {
        using Stream content = source.Open();

        // No compressed format starts with either letter.
        return content.Length <= SmallBytes && content.ReadByte() is 'c' or 'p'
            ? await StoreAsync(Read(budget: null))
            : await room.ReadAsync(Read, StoreAsync, cancellation);

        (Formula, JobSpec) Read(ReadingBudget? budget)
        {
            content.Position = 0;
            using var hashing = new HashingStream(content);
            List<string> warnings = [];
            SolveOptions options = spec.Options;
            Formula formula =
                Parse(hashing, source.Name, reading with { Budget = budget }, ref options, warnings, cancellation);
            return (formula, spec with
            {
                Options = options,
                AnswerIds = AnswerIdsOf(hashing.Finish(cancellation), options, reading),
                Warnings = [.. formula.Warnings, .. warnings],
            });
        }

        Task<Submission> StoreAsync((Formula Formula, JobSpec Spec) job) =>
            gateway.PrepareAsync(job.Formula, job.Spec, cancellation);
    }

    /// <summary>In a batch, what cannot be read becomes a job with that error, so every input has a row.</summary>
    public async Task<Submission> ReadMemberAsync(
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
            bool isOverrun = reading.Budget is { IsOverrun: true };
            bool isTooLarge = isOverrun || fault.InnerException is OutOfMemoryException
                || fault.InnerException?.Message.Contains("larger than the limit", StringComparison.Ordinal) == true;
            HttpStatusCode status = isTooLarge ? HttpStatusCode.RequestEntityTooLarge : HttpStatusCode.BadRequest;
            string advice = isOverrun ? ", a quarter of this silo's --memory" : "";
            throw new ClusterException(status, fault.Message + advice, fault) { Line = fault.Line };
        }
    }
}
