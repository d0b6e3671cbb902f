using SatCluster.Grains.Interfaces.Monitoring;
using SatCluster.Solver.Engines.Reconstruction;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Jobs.Drivers;
using SatCluster.Solver.Packing;
using SatCluster.Solver.Parallelism.Cubes;
using SatCluster.Solver.Parallelism.Hosting;
using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Sharing;

namespace SatCluster.Grains.Storage;

/// <summary>Heads a stored problem. It is written last, so a problem that has one is whole.</summary>
/// <param name="Problem">All but its clauses.</param>
/// <param name="ClauseChunks">Of the simplified formula.</param>
/// <param name="ExtensionChunks">Of the reconstruction stack; 0 if there is none.</param>
/// <param name="LogsProof">Whether every worker must.</param>
/// <param name="MemoryLimit">The job's, on each silo.</param>
[GenerateSerializer, Immutable, Alias("satcluster.problem-header")]
internal sealed record ProblemHeader(
    [property: Id(0)] SearchProblem Problem,
    [property: Id(1)] int ClauseChunks,
    [property: Id(2)] int ExtensionChunks,
    [property: Id(3)] bool LogsProof,
    [property: Id(4)] long? MemoryLimit)
{
    [Id(5)] public bool LogsCubes { get; init; }
}

/// <summary>
/// The layout of a search among its job's parts: all that another silo needs in order to help with it or to take it
/// over. The reads block.
/// </summary>
internal sealed class StoredSearch(JobParts parts, Records records)
{
    /// <summary>A run has two proof logs of its own: the coordinator's and the first worker's.</summary>
    public const int OwnLogs = 2;

    private const int ClauseSeries = 1;
    private const int ExtensionSeries = 2;

    private static readonly PartKey LearnedKey = new(PartKind.Learned, 0, 0);
    private static readonly PartKey NumbersKey = new(PartKind.Numbers, 0, 0);

    private PartKey _lastUnits = new(PartKind.Units, 0, 0);

    public async Task PutProblemAsync(Search search, long? memoryLimit)
    {
        List<byte[]> clauses = await Task.Run(() => PackedClauses.Pack(search.Problem.Clauses, parts.Cancellation));
        await parts.PutAsync(PartKind.Problem, ClauseSeries, clauses);
        List<byte[]> stack = search.Extension is { } extension
            ? await Task.Run(() => PackedClauses.Pack(extension, parts.Cancellation))
            : [];
        await parts.PutAsync(PartKind.Problem, ExtensionSeries, stack);

        SearchProblem shell = search.Problem with { Clauses = new ClauseSetBuilder().Build(0) };
        var header = new ProblemHeader(shell, clauses.Count, stack.Count, search.Site.Proofs is not null, memoryLimit)
        {
            LogsCubes = search.Problem.Plan.Log is not null,
        };
        await parts.PutAsync([new Part(PartKey.ProblemHeader, records.Write(header))]);
    }

    /// <summary>
    /// Replaces the cube tree and any learned clauses, and adds the units to those of earlier checkpoints.
    /// </summary>
    public Task PutCheckpointAsync(
        byte[] tree, byte[]? learned, IEnumerable<ClauseBatch> units, Part[] others, Standing standing)
    {
        List<Part> checkpoint =
        [
            new Part(PartKey.Checkpoint, tree),
            .. units.Select(batch =>
                new Part(_lastUnits = _lastUnits with { Index = _lastUnits.Index + 1 }, records.Write(batch))),
        ];
        if (learned is not null)
            checkpoint.Add(new Part(LearnedKey, learned));
        return parts.PutAsync([.. checkpoint, .. others], standing);
    }

    /// <summary>The same search, for an activity that ends sooner.</summary>
    public StoredSearch Until(CancellationToken end) => new(parts.Until(end), records) { _lastUnits = _lastUnits };

    /// <summary>Keeps every later run from using a log number below <paramref name="end"/>.</summary>
    public Task SpendLogsAsync(int end) => parts.PutAsync([new Part(NumbersKey, records.Write(end))]);

    public ProblemHeader? FindHeader() =>
        parts.Find(PartKey.ProblemHeader) is { } bytes ? records.Read<ProblemHeader>(bytes) : null;

    public JobStory? FindStory() => parts.Find(PartKey.Story) is { } bytes ? records.Read<JobStory>(bytes) : null;

    public byte[]? FindLearned() => parts.FindIntact(LearnedKey);

    /// <param name="header">As it was found.</param>
    /// <param name="cubeLog">Where this process's workers are to record their cubes.</param>
    public SearchProblem GetProblem(ProblemHeader header, Action<CubeRecord>? cubeLog) => header.Problem with
    {
        Plan = header.Problem.Plan with { Log = cubeLog },
        Clauses = PackedClauses.UnpackClauses(
            parts.Get(PartKind.Problem, ClauseSeries, header.ClauseChunks), parts.Cancellation),
    };

    /// <summary>What earlier runs left, with fresh log numbers for this one; null without a whole problem.</summary>
    public Resumption? Resume(Action<CubeRecord>? cubeLog)
    {
        if (FindHeader() is not { } header)
        {
            // Nothing relies on the rest, and this run will use the same keys and clause ids.
            parts.ClearAsync().GetAwaiter().GetResult();
            return null;
        }

        int firstLog = parts.Find(NumbersKey) is { } spent ? records.Read<int>(spent) : 1 + OwnLogs;
        if (header.LogsProof)
            SpendLogsAsync(firstLog + OwnLogs).GetAwaiter().GetResult();

        SearchProblem problem = GetProblem(header, cubeLog);
        ModelExtension? extension = header.ExtensionChunks == 0 ? null : PackedClauses.UnpackExtension(
            parts.Get(PartKind.Problem, ExtensionSeries, header.ExtensionChunks),
            problem.Clauses.VariableCount,
            parts.Cancellation);
        IReadOnlyList<PartKey> keys = parts.List(PartKind.Units);
        _lastUnits = keys is [.., var last] ? last : _lastUnits;
        ClauseBatch[] units = [.. keys.Select(key => records.Read<ClauseBatch>(parts.Get(key)))];
        return new Resumption(problem, extension, parts.Find(PartKey.Checkpoint), units, firstLog)
        {
            Learned = FindLearned(),
        };
    }
}
