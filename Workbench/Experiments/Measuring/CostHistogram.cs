namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>
/// Counts costs in bins that grow by 12%, so a run of a million cubes is stored in a few hundred numbers. Bin b holds
/// the costs from 10^(b/20) to below 10^((b+1)/20), and bin 0 also those under 1. Adding is thread-safe.
/// </summary>
internal sealed class CostHistogram
{
    // Stored results depend on this.
    private const int BinsPerDecade = 20;

    public SortedDictionary<int, long> Counts { get; } = [];

    public long Total => Counts.Values.Sum();

    public static double StartOf(int bin) => Math.Pow(10, (double)bin / BinsPerDecade);

    public static double MiddleOf(int bin) => Math.Sqrt(StartOf(bin) * StartOf(bin + 1));

    public static CostHistogram Merge(IEnumerable<IReadOnlyDictionary<int, long>> parts)
    {
        var all = new CostHistogram();
        foreach ((int bin, long count) in parts.SelectMany(part => part))
            all.Add(bin, count);
        return all;
    }

    public void Add(long cost) => Add((int)(BinsPerDecade * Math.Log10(Math.Max(1, cost))), 1);

    /// <summary>The middle of the first bin that, with those below, holds this share of the costs.</summary>
    public double Quantile(double share)
    {
        double wanted = share * Total;
        long seen = 0;
        return MiddleOf(Counts.First(bin => (seen += bin.Value) >= wanted).Key);
    }

    private void Add(int bin, long count)
    {
        lock (Counts)
            Counts[bin] = Counts.GetValueOrDefault(bin) + count;
    }
}
