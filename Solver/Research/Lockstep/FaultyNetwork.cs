using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Research.Lockstep;

/// <summary>
/// Loses, delays, repeats and so reorders messages, and kills parties. The seed draws how often each happens, and then
/// when. Deaths are limited in number and most messages arrive, so a sound protocol always ends.
/// </summary>
internal class FaultyNetwork : Network
{
    private const int MostDeaths = 12;

    private readonly SeededRandom _random;
    private readonly long _longDelay;
    private readonly (float Loss, float Delay, float Repetition, float Death) _rates;
    private int _deathsLeft = MostDeaths;

    /// <param name="latency">Of a message that is not held up.</param>
    /// <param name="patience">The silence after which a worker is given up. A long delay is up to twice that.</param>
    /// <param name="seed">Decides everything.</param>
    public FaultyNetwork(long latency, long patience, int seed)
        : base(latency)
    {
        (_random, _longDelay) = (new SeededRandom(seed), 2 * patience);
        _rates = (UpTo(0.3f), UpTo(0.3f), UpTo(0.5f), UpTo(0.2f));
    }

    public override bool IsFaulty => true;

    public override void Send<T>(SimulatedTime time, T message, Action<T> deliver)
    {
        for (bool isSent = !Happens(_rates.Loss); isSent; isSent = Happens(_rates.Repetition))
        {
            long mostDelay = Happens(_rates.Delay) ? _longDelay : Latency;
            time.After(Latency + (long)(_random.NextFraction() * mostDelay), () => deliver(message));
        }
    }

    public override SimulatedFault NextFault() => Happens(_rates.Death) && _deathsLeft-- > 0
        ? _random.Below(4) switch
        {
            0 => SimulatedFault.CoordinatorDies,
            1 => SimulatedFault.CoordinatorIsTakenForDead,
            _ => SimulatedFault.WorkerDies,
        }
        : SimulatedFault.None;

    /// <summary>Mostly low, so that many schedules have only one or two kinds of fault in number.</summary>
    private float UpTo(float most) => most * _random.NextFraction() * _random.NextFraction();

    private bool Happens(float rate) => _random.NextFraction() < rate;
}
