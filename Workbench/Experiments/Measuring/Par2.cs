namespace SatCluster.Workbench.Experiments.Measuring;

/// <summary>The SAT Competition's score, the penalised average runtime, is the mean of this over the runs.</summary>
internal static class Par2
{
    public static double Of(bool isSolved, double cost, double limit) => isSolved ? cost : 2 * limit;
}
