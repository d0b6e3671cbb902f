namespace SatCluster.Solver.Enumeration;

/// <summary>
/// What passes between a client that coordinates and a silo that works. A session is one listing or count. The silo
/// stores nothing, and each request may be repeated.
/// </summary>
internal abstract record RegionMessage
{
    /// <summary>Request: here is one of the chunks of the session's problem.</summary>
    public sealed record Upload(long Session, long MemoryLimit, int Index, int Count, byte[] Chunk) : RegionMessage;

    /// <summary>Request: have this worker serve the lease, or say how it has.</summary>
    public sealed record Serve(long Session, int Worker, RegionLease Lease) : RegionMessage;

    /// <summary>Request: stop the session's workers, and free its memory.</summary>
    public sealed record Close(long Session) : RegionMessage;

    /// <summary>Reply: the lease was served.</summary>
    public sealed record Served(RegionResult Result) : RegionMessage;

    /// <summary>Reply: the lease cannot be served, here or anywhere.</summary>
    public sealed record Failed(string Cause) : RegionMessage;

    /// <summary>Any other reply.</summary>
    public sealed record Notice(RegionNotice What, long Detail = 0) : RegionMessage;
}

internal enum RegionNotice
{
    Accepted = 0,

    /// <summary>Not yet; ask again.</summary>
    Busy = 1,

    /// <summary>The silo lacks the problem, or has let the session expire.</summary>
    UploadFirst = 2,

    /// <summary>The silo is gone or does not answer.</summary>
    Lost = 3,

    /// <summary>The session needs more bytes than the detail says it may have.</summary>
    MemoryLimit = 4,
}
