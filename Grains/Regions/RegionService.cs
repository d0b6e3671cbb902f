using Microsoft.Extensions.Logging;
using Orleans.Concurrency;
using SatCluster.Grains.Interfaces.Gateway;
using SatCluster.Grains.Interfaces.Regions;
using SatCluster.Grains.Nodes;
using SatCluster.Grains.Threads;
using SatCluster.Solver.Enumeration;
using static SatCluster.Solver.Enumeration.RegionMessage;

namespace SatCluster.Grains.Regions;

/// <summary>Keeps a silo's sessions. One whose client falls silent is dropped; the client can upload again.</summary>
[Reentrant]
internal sealed class RegionService(
    GrainId id, Silo silo, ILoggerFactory logging, SolverPool pool, NodeSettings settings)
    : GrainService(id, silo, logging), IRegionService
{
    private const int MostSessions = 4;

    private static readonly TimeSpan Expiry = TimeSpan.FromSeconds(30);

    private readonly Dictionary<long, RegionSession> _sessions = [];
    private bool _isStopped;

    public async Task<byte[]> Exchange(byte[] request)
    {
        try
        {
            return RegionCodec.Pack(RegionCodec.Unpack(request) switch
            {
                _ when _isStopped => new Notice(RegionNotice.Lost),
                Upload upload => Open(upload)?.Take(upload) ?? new Notice(RegionNotice.Busy),
                Serve serve => _sessions.TryGetValue(serve.Session, out RegionSession? session)
                    ? await session.ServeAsync(serve.Worker, serve.Lease)
                    : new Notice(RegionNotice.UploadFirst),
                Close close => Drop(close.Session),
                _ => throw new InvalidDataException("the message is not a request"),
            });
        }
        catch (InvalidDataException mistake)
        {
            throw new GatewayException(Refusal.Invalid, mistake.Message);
        }
    }

    public override Task Stop()
    {
        _isStopped = true;
        foreach (long session in _sessions.Keys.ToArray())
            Drop(session);
        return base.Stop();
    }

    /// <summary>Null while the silo has no room for another session.</summary>
    private RegionSession? Open(Upload upload)
    {
        if (!_sessions.TryGetValue(upload.Session, out RegionSession? session) && _sessions.Count < MostSessions)
        {
            long memory = Math.Min(upload.MemoryLimit, settings.Memory / MostSessions);
            session = _sessions[upload.Session] = new RegionSession(pool, upload.Count, memory);
            ExpireAsync(upload.Session, session).Ignore();
        }

        return session;
    }

    private Notice Drop(long key)
    {
        if (_sessions.Remove(key, out RegionSession? session))
            session.DisposeAsync().AsTask().Ignore();
        return new Notice(RegionNotice.Accepted);
    }

    private async Task ExpireAsync(long key, RegionSession session)
    {
        while (_sessions.GetValueOrDefault(key) == session)
        {
            if (session.Silence > Expiry)
                Drop(key);
            else
                await Task.Delay(TimeSpan.FromSeconds(1));
        }
    }
}
