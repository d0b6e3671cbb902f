using SatCluster.Solver.Engines;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Proofs;

namespace SatCluster.Grains.Interfaces.Surrogates;

[GenerateSerializer, Alias("satcluster.worker-report")]
internal struct WorkerReportSurrogate
{
    [Id(0)] public int Kind;
    [Id(1)] public int Worker;
    [Id(2)] public long Epoch;
    [Id(3)] public long Ticks;
    [Id(4)] public long Cubes;
    [Id(5)] public bool[]? Model;
    [Id(6)] public RefutationMessage? Refutation;
    [Id(7)] public string? Method;
    [Id(8)] public PathStepMessage[] Path;
    [Id(9)] public int Takeovers;
    [Id(10)] public float Glue;
    [Id(11)] public byte[]? Payload;
}

[GenerateSerializer, Alias("satcluster.refutation")]
internal sealed record RefutationMessage(
    [property: Id(0)] int[] Literals, [property: Id(1)] long ProofId, [property: Id(2)] long Clock)
{
    public static RefutationMessage? Of(ProvenClause? clause) =>
        clause is null ? null : new(LiteralCodes.Of(clause.Literals), clause.Id, clause.Clock);

    public ProvenClause ToClause() => new(LiteralCodes.ToLiterals(Literals), ProofId, Clock);
}

[GenerateSerializer, Alias("satcluster.path-step")]
internal sealed record PathStepMessage(
    [property: Id(0)] int Decision,
    [property: Id(1)] float Share,
    [property: Id(2)] RefutationMessage? Sibling,
    [property: Id(3)] long Ticks,
    [property: Id(4)] long Cubes)
{
    public static PathStepMessage Of(PathStep step) => new(
        step.Decision.Code,
        step.Share,
        RefutationMessage.Of(step.Sibling),
        step.SiblingCost.Ticks,
        step.SiblingCost.Cubes);

    public PathStep ToStep() => new(new Literal(Decision), Share, Sibling?.ToClause(), new CubeCost(Ticks, Cubes));
}

[RegisterConverter]
internal sealed class WorkerReportConverter : IConverter<WorkerReport, WorkerReportSurrogate>
{
    public WorkerReportSurrogate ConvertToSurrogate(in WorkerReport value) => new()
    {
        Kind = (int)value.Kind,
        Worker = value.Worker,
        Epoch = value.Epoch,
        Ticks = value.Ticks,
        Cubes = value.Cubes,
        Model = value.Answer?.Model,
        Refutation = RefutationMessage.Of(value.Answer?.Refutation),
        Method = value.Answer?.Method,
        Path = Array.ConvertAll(value.Path, PathStepMessage.Of),
        Takeovers = value.Takeovers,
        Glue = value.Glue,
        Payload = value.Payload,
    };

    public WorkerReport ConvertFromSurrogate(in WorkerReportSurrogate surrogate) => new(
        (ReportKind)surrogate.Kind,
        surrogate.Worker,
        surrogate.Epoch,
        surrogate.Ticks,
        surrogate.Cubes,
        AnswerOf(surrogate))
    {
        Path = Array.ConvertAll(surrogate.Path, step => step.ToStep()),
        Takeovers = surrogate.Takeovers,
        Glue = surrogate.Glue,
        Payload = surrogate.Payload,
    };

    private static Answer? AnswerOf(in WorkerReportSurrogate surrogate) => surrogate switch
    {
        { Model: { } model } => Answer.Satisfiable(model) with { Method = surrogate.Method },
        { Refutation: { } refutation } =>
            Answer.Unsatisfiable(refutation.ToClause()) with { Method = surrogate.Method },
        _ => null,
    };
}
