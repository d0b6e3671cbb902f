using SatCluster.Faults;
using SatCluster.Faults.Jobs;
using SatCluster.Remote;

namespace SatCluster.Cluster.Tests.Faults;

/// <summary>The fault run's figures must show a cluster that is slow to resume, or that loses work.</summary>
public sealed class ProgressHistoryTests
{
    private static readonly TimeSpan Strike = TimeSpan.FromSeconds(12.5);

    [Theory]
    [InlineData(12, 16, 4.5, 0, false)]
    [InlineData(9, 16, 4.5, 3.5, false)]
    [InlineData(0, 16, 4.5, 12.5, true)]
    [InlineData(9, 30, 18.5, 3.5, true)]
    public void A_job_that_resumes_from_a_checkpoint_shows_its_stall_and_its_setback(
        int checkpoint, int resumed, double stall, double setback, bool isLate)
    {
        var history = new ProgressHistory();
        for (int second = 0; second <= 12; second++)
            history.Add(TimeSpan.FromSeconds(second), Row(second, ticks: 10 * second));

        // One silo still shows the last figures, and another the checkpoint's.
        for (int second = 13; second <= resumed; second++)
        {
            int shown = second % 2 == 0 ? 12 : checkpoint;
            history.Add(TimeSpan.FromSeconds(second), Row(shown, 10 * shown));
        }

        history.Add(TimeSpan.FromSeconds(resumed + 0.5), Row(checkpoint, 10 * checkpoint));
        history.Add(TimeSpan.FromSeconds(resumed + 1), Row(checkpoint + 1, (10 * checkpoint) + 7));

        var recovery = new Recovery(Fault.Kill, history.LongestStall(Strike), TimeSpan.Zero, history.Setback(Strike));
        Assert.Equal(
            (stall, setback, isLate), (recovery.Stall.TotalSeconds, recovery.Setback.TotalSeconds, recovery.IsLate));
    }

    private static JobRow Row(long cubes, long ticks) =>
        new() { File = "f", Id = "j", Version = "1", Status = JobState.Running, Cubes = cubes, Ticks = ticks };
}
