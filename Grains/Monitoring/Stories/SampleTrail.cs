using SatCluster.Grains.Interfaces.Monitoring;

namespace SatCluster.Grains.Monitoring.Stories;

/// <summary>A bounded number of samples that cover a whole search: when they are too many, they thin out.</summary>
internal sealed class SampleTrail(IEnumerable<SearchSample> earlier)
{
    public const int MostSamples = 256;

    private List<SearchSample> _samples = [.. earlier];
    private double _gap = 0.2;

    public void Add(SearchSample sample)
    {
        if (IsDue(sample))
            _samples.Add(sample);
        while (_samples.Count >= MostSamples)
        {
            List<SearchSample> dense = _samples;
            (_samples, _gap) = ([], 2 * _gap);
            foreach (SearchSample kept in dense.Where(IsDue))
                _samples.Add(kept);
        }
    }

    public SearchSample[] ReadUpTo(SearchSample latest) => [.. _samples, latest];

    private bool IsDue(SearchSample sample) => _samples is not [.., var last] || sample.Time >= last.Time + _gap;
}
