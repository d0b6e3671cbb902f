namespace SatCluster.Solver.Proofs.Pieces;

/// <summary>A clause id is a log's number above a step's index in that log. Log 0 stands for the formula.</summary>
internal static class ClauseId
{
    public const int MaxLog = (1 << 23) - 1;
    private const int IndexBits = 36;

    public static long Of(int log, long index) => ((long)log << IndexBits) | index;

    public static int LogOf(long id) => (int)(id >> IndexBits);

    public static long IndexOf(long id) => id & ((1L << IndexBits) - 1);
}
