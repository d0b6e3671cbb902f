namespace SatCluster.Grains.Scheduling;

/// <summary>
/// The thread time that each batch has had lately. It settles who gets a thread that cannot be shared, so batches take
/// turns by time and not by the number of their jobs.
/// </summary>
internal sealed class Usage
{
    // A half-life of about 17 s.
    private const double KeptPerBeat = 0.99;
    private const double Negligible = 0.01;

    private readonly Dictionary<string, double> _beats = [];

    public double Of(string batch) => _beats.GetValueOrDefault(batch);

    public void Beat(Census census)
    {
        foreach (string batch in _beats.Keys.ToArray())
        {
            if ((_beats[batch] *= KeptPerBeat) < Negligible)
                _beats.Remove(batch);
        }

        foreach ((Tenant tenant, int workers) in census.Silos.SelectMany(silo => census.On(silo).Take(silo.Threads)))
            _beats[Census.BatchOf(tenant.Job)] = Of(Census.BatchOf(tenant.Job)) + workers;
    }
}
