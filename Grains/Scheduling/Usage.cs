using SatCluster.Grains.Storage;

namespace SatCluster.Grains.Scheduling;

/// <summary>
/// The thread time that each share has had lately, in beats. It settles who gets a thread that cannot be split, so
/// turns go by time and not by the number of jobs.
/// </summary>
internal sealed class Usage
{
    /// <summary>
    /// The lead that the holder of a thread may have, so that the thread does not change hands at every plan.
    /// </summary>
    public const double Margin = 6;

    // A half-life of about 9 s, which is also the head start that a newcomer gets.
    private const double KeptPerBeat = 0.98;
    private const double Negligible = 0.5;

    private readonly Dictionary<string, double> _beats = [];

    public double Of(string share) => _beats.GetValueOrDefault(share);

    public void Beat(Census census)
    {
        foreach (string share in _beats.Keys.ToArray())
        {
            if ((_beats[share] *= KeptPerBeat) < Negligible)
                _beats.Remove(share);
        }

        foreach ((StoredJob job, int workers) in census.Silos.SelectMany(census.AtWorkOn))
        {
            foreach (string share in Shares.Of(job))
                _beats[share] = Of(share) + workers;
        }
    }
}
