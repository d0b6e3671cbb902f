using System.Text;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Grains.Interfaces.People;
using SatCluster.Grains.Interfaces.Scheduling;
using SatCluster.Grains.Storage;
using SatCluster.Solver.Formulas;
using SatCluster.Solver.Jobs;
using SatCluster.Solver.Packing;

namespace SatCluster.Grains.Execution.Runs;

/// <summary>Packs the outcome of a run for the store, on the job's thread.</summary>
internal sealed class EndingBuilder(Assignment job, JobParts parts, RunWatch watch, Records records)
{
    // The row holds a count, and a call carries up to a thousand rows.
    private const int MostDigits = 1 << 24;

    private readonly List<Part> _unstored = [];
    private int _proofChunks;

    public void KeepProof(Stream proof)
    {
        byte[] buffer = new byte[Math.Min(ChunkWriter.ChunkBytes, proof.Length + 1)];
        int length;
        do
        {
            length = proof.ReadAtLeast(buffer, buffer.Length, throwOnEndOfStream: false);
            Keep(new Part(new PartKey(PartKind.Proof, 0, _proofChunks++), buffer[..length]));
        }
        while (length == buffer.Length);
    }

    /// <summary>Leaves a warning for the row that a later run will write.</summary>
    public void Warn(string warning, JobProgress progress) => parts
        .PutAsync([new Part(PartKey.Warning, Encoding.UTF8.GetBytes(warning))], new Standing(progress, job.Strikes))
        .GetAwaiter().GetResult();

    public Ending Of(SolveResult result, JobSpec spec, JobProgress latest, Part[] output)
    {
        if (result.Count?.Length > MostDigits)
            return OfError($"a cluster keeps counts of up to {MostDigits} digits", latest);

        result = result with
        {
            Elapsed = result.Elapsed + TimeSpan.FromSeconds(job.Progress.Seconds),
            Ticks = result.Ticks + job.Progress.Ticks,
            Statistics = result.Statistics.Plus(job.Progress.Statistics),
            Cubes = Math.Max(result.Cubes, job.Progress.Cubes),
            ClosedShare = result.ClosedShare
                ?? (result.Verdict == Verdict.Unknown && latest.Cubes > 0 ? latest.Closed : null),
        };
        _unstored.AddRange(output);
        Ending ending = Conclude(new JobOutcome(result, Error: null), latest.Closed);
        StoredAnswer? answer = spec.AnswerIds is [var id, ..] && result.Verdict != Verdict.Unknown
            ? new StoredAnswer(AnswerId(id), result, spec.Options.Verify, JobOutcome.ThisVersion)
            : null;
        return ending with { Answer = answer };
    }

    /// <summary>A client chooses the ids, so no user's answer may stand in for another's.</summary>
    public string AnswerId(string id) => job.Owner == Caller.AdminName ? id : $"{job.Owner}/{id}";

    public Ending OfReused(StoredAnswer answer) =>
        Conclude(new JobOutcome(answer.Result, Error: null) { IsReused = true, Version = answer.Version }, closed: 0);

    public Ending OfError(string error, JobProgress progress) =>
        End(JobStatus.Error, progress, new JobOutcome(Result: null, error), []);

    /// <summary>A small part goes with the ending, and so costs no commit of its own.</summary>
    private void Keep(Part part)
    {
        if (part.Bytes.Length <= GatewayCalls.InlineBytes)
            _unstored.Add(part);
        else
            parts.PutAsync([part]).GetAwaiter().GetResult();
    }

    private Ending Conclude(JobOutcome outcome, double closed)
    {
        SolveResult result = outcome.Result!;
        List<byte[]> model = result.Model is null ? [] : PackedModel.Pack(result.Model);
        for (int index = 0; index < model.Count; index++)
            Keep(new Part(new PartKey(PartKind.Model, 0, index), model[index]));

        (JobStatus status, closed, int proofChunks) = result.Verdict switch
        {
            Verdict.Satisfiable => (JobStatus.Sat, closed, 0),
            Verdict.Unsatisfiable => (JobStatus.Unsat, 1, _proofChunks),
            _ => (JobStatus.Unknown, closed, 0),
        };
        var progress = new JobProgress(result.Elapsed.TotalSeconds, result.Cubes, result.Ticks, closed)
        {
            Statistics = result.Statistics,
        };
        outcome = outcome with { Result = result with { Model = null }, ModelChunks = model.Count };
        return End(status, progress, outcome with { ProofChunks = proofChunks }, _unstored);
    }

    private Ending End(JobStatus status, JobProgress progress, JobOutcome outcome, List<Part> results)
    {
        watch.Chronicle.End();
        if (job.Claim.Epoch > 1 && parts.FindIntact(PartKey.Warning) is { } warning)
            outcome = outcome with { Warning = Encoding.UTF8.GetString(warning) };

        // Nobody can ask for the story of a job whose formula was lent.
        if (watch.Chronicle.Search is not null || job.Claim.Epoch > 1)
            results.Add(watch.StoryPart());
        else if (!job.Formula.IsLent)
            outcome = outcome with { Story = watch.StoryPart().Bytes };
        return new Ending(job.Claim, status, progress, records.Write(outcome), results) { IsReused = outcome.IsReused };
    }
}
