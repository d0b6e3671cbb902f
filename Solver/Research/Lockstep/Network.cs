namespace SatCluster.Solver.Research.Lockstep;

/// <summary>Carries every message once, in order, after the same latency.</summary>
internal class Network(long latency)
{
    public long Latency => latency;

    /// <summary>Whether parties must repeat themselves and watch each other.</summary>
    public virtual bool IsFaulty => false;

    public virtual void Send<T>(SimulatedTime time, T message, Action<T> deliver) =>
        time.After(latency, () => deliver(message));

    /// <summary>Asked whenever a coordinator has heard from a worker.</summary>
    public virtual SimulatedFault NextFault() => SimulatedFault.None;
}

internal enum SimulatedFault
{
    None,

    /// <summary>The worker stops without a word.</summary>
    WorkerDies,

    /// <summary>The coordinator stops with its workers, and a successor takes up the last checkpoint.</summary>
    CoordinatorDies,

    /// <summary>
    /// A successor starts although the coordinator lives, and both go on until the store refuses one.
    /// </summary>
    CoordinatorIsTakenForDead,
}
