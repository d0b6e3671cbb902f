using SatCluster.Solver.Formulas;
using SatCluster.Solver.Proofs;
using SatCluster.Solver.Splitting;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.worker-report")]
internal struct WorkerReportSurrogate
{
    [Id(0)] public int Kind;
    [Id(1)] public int Worker;
    [Id(2)] public long Epoch;
    [Id(3)] public long Ticks;
    [Id(4)] public int Branch;
    [Id(5)] public bool[]? Model;
    [Id(6)] public int[]? Refutation;
    [Id(7)] public long RefutationId;
    [Id(8)] public long RefutationClock;
    [Id(9)] public string? Method;
}

[RegisterConverter]
internal sealed class WorkerReportConverter : IConverter<WorkerReport, WorkerReportSurrogate>
{
    public WorkerReportSurrogate ConvertToSurrogate(in WorkerReport value)
    {
        ProvenClause? refutation = value.Answer?.Refutation;
        return new()
        {
            Kind = (int)value.Kind,
            Worker = value.Worker,
            Epoch = value.Epoch,
            Ticks = value.Ticks,
            Branch = value.Branch.Code,
            Model = value.Answer?.Model,
            Refutation = refutation is null ? null : LiteralCodes.Of(refutation.Literals),
            RefutationId = refutation?.Id ?? 0,
            RefutationClock = refutation?.Clock ?? 0,
            Method = value.Answer?.Method,
        };
    }

    public WorkerReport ConvertFromSurrogate(in WorkerReportSurrogate surrogate) => new(
        (ReportKind)surrogate.Kind,
        surrogate.Worker,
        surrogate.Epoch,
        surrogate.Ticks,
        new Literal(surrogate.Branch),
        AnswerOf(surrogate));

    private static Answer? AnswerOf(in WorkerReportSurrogate surrogate) => surrogate switch
    {
        { Model: { } model } => Answer.Satisfiable(model) with { Method = surrogate.Method },
        { Refutation: { } codes } => Answer.Unsatisfiable(
            new ProvenClause(LiteralCodes.ToLiterals(codes), surrogate.RefutationId, surrogate.RefutationClock)),
        _ => null,
    };
}
