namespace SatCluster.Solver.Engines.Cdcl.Scheduling;

/// <summary>An exponential moving average, corrected for having started at zero.</summary>
internal struct MovingAverage(double window)
{
    private double _sum;
    private double _weight;

    public readonly double Value => _weight == 0 ? 0 : _sum / _weight;

    public void Add(double sample)
    {
        double rate = 1 / window;
        _sum += rate * (sample - _sum);
        _weight += rate * (1 - _weight);
    }
}
