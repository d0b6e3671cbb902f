using SatCluster.Solver.Parallelism.Protocol;
using SatCluster.Solver.Parallelism.Workers;

namespace SatCluster.Solver.Tests.Parallelism.Workers;

public sealed class CutoffTests
{
    private const int SplitTicks = 1000;
    private const int Level = 10;

    private readonly Cutoff _cutoff = new(Pacing.Forced with { Cube = 0, SplitsPerCube = 8 });

    [Theory]
    [InlineData(12, 4, 16)]
    [InlineData(2000, 40, 56)]
    public void Cubes_settle_at_a_cost_that_grows_with_the_job(int cubes, int leastSplits, int mostSplits)
    {
        Conquer(cubes);

        Assert.InRange(CostAt(LargestConquered()), leastSplits * SplitTicks, mostSplits * SplitTicks);
    }

    [Fact]
    public void One_cube_that_propagation_has_shrunk_does_not_lower_the_cutoff()
    {
        Conquer(2000);
        int before = LargestConquered();

        _cutoff.NoteConquest(before - (20 * Level), ticks: 1, isFinished: true);

        Assert.True(_cutoff.Conquers(before));
    }

    /// <summary>Doubles with each level.</summary>
    private static long CostAt(int openVariables) => (long)(SplitTicks * Math.Pow(2, (openVariables - 500.0) / Level));

    private int LargestConquered() => Enumerable.Range(0, 1000).Last(_cutoff.Conquers);

    private void Conquer(int cubes)
    {
        for (int cube = 0; cube < cubes; cube++)
        {
            int open = _cutoff.IsUnknown ? 500 : LargestConquered();
            _cutoff.NoteSplit(SplitTicks, Level);
            _cutoff.NoteConquest(open, CostAt(open), isFinished: true);
        }
    }
}
