using static SatCluster.Cluster.Tests.Scheduling.Situation;

namespace SatCluster.Cluster.Tests.Scheduling;

public sealed class PlannerTests
{
    // With its formula, a job of this size is expected to take about 6 GB.
    private const long Huge = 100_000_000;

    [Fact]
    public void Priority_goes_first_and_then_batches_take_turns() => Assert.Equal(
        "start c1, start a1, start b1, start a2",
        new Situation().Silo(4).Queued("a1 a2 a3").Queued("b1 b2").Queued("c1", priority: 1).PlanFor(0));

    [Fact]
    public void A_single_thread_goes_to_the_batch_that_has_had_less()
    {
        Situation situation = new Situation().Silo(1).Queued("a1 b1");
        situation.Usage["a"] = 5;

        Assert.Equal("start b1", situation.PlanFor(0));
    }

    [Fact]
    public void Free_threads_are_split_between_the_jobs_that_want_them() => Assert.Equal(
        "help a1 with 3, help a2 with 2, help a3 with 1",
        new Situation().Silo(3).Runs("a1").Runs("a2").Runs("a3", wants: 1).Silo(6).PlanFor(1));

    [Theory]
    [InlineData("a2 a3 a4", 0, "start a2, start a3, start a4")]
    [InlineData("b1 b2 b3", 0, "start b1, start b2, help a1 with 1")]
    [InlineData("b1 b2 b3", 1, "start b1, start b2, start b3")]
    [InlineData("b1 b2 b3", -1, "help a1 with 3")]
    public void Helpers_yield_as_far_as_priority_and_fairness_ask(string queued, int priority, string plan) =>
        Assert.Equal(plan, new Situation().Silo(4).Runs("a1").Helps("a1", 3).Queued(queued, priority).PlanFor(0));

    [Fact]
    public void A_tie_leaves_a_helper_where_it_is() =>
        Assert.Equal("help b1 with 1", new Situation().Silo(3).Runs("a1").Runs("b1").Helps("b1", 1).PlanFor(0));

    [Fact]
    public void A_run_is_suspended_for_a_higher_priority_only_if_no_silo_has_a_place()
    {
        Situation situation = new Situation().Silo(1).Runs("a1").Queued("b1", priority: 1);

        Assert.Equal("suspend a1", situation.PlanFor(0));
        Assert.Equal("", situation.Silo(1).Helps("a1", 1).PlanFor(0));
        Assert.Equal("start b1", situation.PlanFor(1));
    }

    [Fact]
    public void A_batch_of_long_jobs_makes_way_for_one_that_has_nothing()
    {
        Assert.Equal("suspend a2", new Situation().Silo(2).Runs("a1").Runs("a2", age: 9).Queued("b1").PlanFor(0));
        Assert.Equal("", new Situation().Silo(2).Runs("a1", age: 1).Runs("a2", age: 1).Queued("b1").PlanFor(0));
        Assert.Equal("", new Situation().Silo(1).Runs("a1").Queued("b1").PlanFor(0));
    }

    [Fact]
    public void Helpers_get_only_the_memory_that_is_left() => Assert.Equal(
        "help a1 with 2", new Situation().Silo(8, 10 * Gigabyte).Runs("a1", bytes: 3 * Gigabyte).PlanFor(0));

    [Fact]
    public void One_silo_keeps_room_for_a_large_job_while_the_others_pass_it_over()
    {
        Situation situation = new Situation()
            .Silo(4, 8 * Gigabyte).Runs("a1", wants: 0, bytes: 4 * Gigabyte)
            .Silo(4, 2 * Gigabyte)
            .Queued("a2", literals: Huge).Queued("a3");

        Assert.Equal(("", "start a3"), (situation.PlanFor(0), situation.PlanFor(1)));
    }

    [Fact]
    public void A_job_too_large_for_every_silo_is_tried_alone_on_the_largest()
    {
        Situation situation =
            new Situation().Silo(2, Gigabyte).Silo(2, 2 * Gigabyte).Queued("a1", literals: Huge).Queued("a2");

        Assert.Equal(("start a2", "start a1"), (situation.PlanFor(0), situation.PlanFor(1)));
    }

    [Fact]
    public void A_suspect_has_a_silo_cleared_runs_alone_and_gets_no_help_elsewhere()
    {
        Situation running = new Situation().Silo(3).Runs("a1", strikes: 2).Silo(2).Runs("b1", wants: 0);

        Assert.Equal("suspend b1", new Situation().Silo(3).Runs("b1").Queued("a1", strikes: 2).PlanFor(0));
        Assert.Equal("start a1", new Situation().Silo(3).Queued("b1").Queued("a1", strikes: 2).PlanFor(0));
        Assert.Equal("", running.PlanFor(1));
        Assert.Equal("help a1 with 2", running.Queued("c1").PlanFor(0));
    }

    [Fact]
    public void A_backlog_is_given_only_for_appetite_and_never_against_helpers()
    {
        Assert.Equal(
            "start a1, start a2, start a3", new Situation().Silo(1, appetite: 2).Queued("a1 a2 a3 a4").PlanFor(0));
        Assert.Equal(
            "start a1, start a2, help b1 with 1",
            new Situation().Silo(4, appetite: 2).Runs("b1").Queued("a1 a2 a3 a4").PlanFor(0));
    }

    [Fact]
    public void A_draining_silo_gets_nothing() =>
        Assert.Equal("", new Situation().Silo(1).Runs("a1").Silo(4, isDraining: true).Queued("b1").PlanFor(1));
}
