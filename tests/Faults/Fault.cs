namespace SatCluster.Faults;

internal enum Fault
{
    /// <summary>SIGKILL to a silo.</summary>
    Kill,

    /// <summary>SIGSTOP to a silo, and SIGCONT once the others have taken over its work.</summary>
    Freeze,

    /// <summary>PostgreSQL stops or crashes, and starts again after some seconds.</summary>
    Database,

    /// <summary>One more silo starts.</summary>
    Join,

    /// <summary>A silo is cut off from the others until the work goes on.</summary>
    Partition,

    /// <summary>SIGKILL to every silo, and then one starts alone.</summary>
    Blackout,

    /// <summary>SIGTERM to a silo.</summary>
    Drain,

    /// <summary>The object store is killed, and starts again after some seconds.</summary>
    ObjectStore,

    /// <summary>The object store's disk is filled to the last byte, and after a while room is made.</summary>
    FullDisk,
}
