using System.Collections.Concurrent;
using SatCluster.Grains.Common;
using SatCluster.Grains.Interfaces.Jobs;
using SatCluster.Solver.Parallelism.Cubes;

namespace SatCluster.Grains.Storage;

/// <summary>The two series that a run adds to as it goes: listed models, and the cube log.</summary>
internal sealed class JobOutputs(Claim claim, Records records)
{
    private const int CubesPerPiece = 4096;

    private readonly ConcurrentQueue<CubeRecord> _logged = new();
    private readonly StoredOutput _cubes = new(PartKind.CubeLog, claim, records);

    public StoredOutput Models { get; } = new(PartKind.Output, claim, records);

    /// <summary>Any thread may call this.</summary>
    public void Log(CubeRecord cube) => _logged.Enqueue(cube);

    /// <inheritdoc cref="StoredOutput.Resume"/>
    public void Resume(JobParts parts)
    {
        Models.Resume(parts);
        _cubes.Resume(parts);
    }

    /// <inheritdoc cref="StoredOutput.Peek"/>
    public (Part[] Models, Part[] Cubes) Peek()
    {
        foreach (CubeRecord[] piece in _logged.Drain().Chunk(CubesPerPiece))
            _cubes.Add(records.Write(piece));
        return (Models.Peek(), _cubes.Peek());
    }

    public void Confirm((Part[] Models, Part[] Cubes) stored)
    {
        Models.Confirm(stored.Models);
        _cubes.Confirm(stored.Cubes);
    }
}
