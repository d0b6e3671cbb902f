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
    public void A_higher_priority_takes_a_jobs_own_thread_for_a_helper() => Assert.Equal(
        "suspend b1", new Situation().Silo(2).Runs("a1", priority: 1).Runs("b1").PlanFor(0));

    [Fact]
    public void Users_share_before_batches_and_a_users_priority_orders_only_that_users_jobs() => Assert.Equal(
        "start ann/c1, start bob/d1, start ann/a1, start bob/d2",
        new Situation().Silo(4).Queued("ann/c1", priority: 9).Queued("ann/a1 ann/b1 bob/d1 bob/d2 bob/d3").PlanFor(0));

    [Theory]
    [InlineData("bob/b1", 1, true, "guest bob/b1")]
    [InlineData("bob/b1", 1, false, "guest bob/b1")]
    [InlineData("bob/b1", 0.1, true, "")]
    [InlineData("ann/b1", 1, true, "guest ann/b1")]
    [InlineData("ann/a2", 60, true, "")]
    public void A_new_job_of_a_share_that_has_had_nothing_starts_at_once_as_a_guest(
        string queued, double age, bool resumes, string plan) =>
        Assert.Equal(
            plan, new Situation().Silo(1).Runs("ann/a1", age: age, resumes: resumes).Queued(queued).PlanFor(0));

    [Fact]
    public void A_guest_that_lasts_gets_the_thread_of_whoever_has_the_most()
    {
        Assert.Equal("", Hosting(guestsAge: 0.3).PlanFor(0));
        Assert.Equal("suspend ann/a2", Hosting(guestsAge: 1.2).PlanFor(0));

        static Situation Hosting(double guestsAge) =>
            new Situation().Silo(2).Runs("ann/a1").Runs("ann/a2").Runs("bob/b1", age: guestsAge).Queued("cat/c1");
    }

    [Theory]
    [InlineData("ann/a1", "bob/b1", "/ann", 4, "suspend ann/a1")]
    [InlineData("ann/a1", "bob/b1", "/ann", 2, "")]
    [InlineData("ann/a1", "bob/b1", "/bob", 60, "")]
    [InlineData("ann/a1", "ann/b1", "a", 4, "suspend ann/a1")]
    [InlineData("ann/_1", "ann/_2", "ann/_1", 4, "suspend ann/_1")]
    [InlineData("ann/a1", "ann/a2", "a", 60, "")]
    public void On_one_worker_a_job_yields_after_its_turn_to_a_share_that_has_had_less(
        string running, string queued, string richer, double age, string plan)
    {
        Situation situation = new Situation().Silo(1).Runs(running, age: age).Queued(queued, hasRun: true);
        situation.Usage[richer] = 20;
        Assert.Equal(plan, situation.PlanFor(0));
    }

    [Fact]
    public void A_user_with_many_jobs_gives_up_a_thread_to_the_helper_of_one_with_a_single_job() => Assert.Equal(
        "suspend ann/c1",
        new Situation().Silo(4).Runs("ann/a1").Runs("ann/b1").Runs("ann/c1").Runs("bob/d1").PlanFor(0));

    [Fact]
    public void An_odd_thread_changes_hands_once_its_holder_has_had_clearly_more()
    {
        Situation situation = new Situation().Silo(3).Runs("ann/a1").Runs("bob/b1").Helps("bob/b1", 1);
        situation.Usage["/bob"] = 20;
        Assert.Equal("help ann/a1 with 1", situation.PlanFor(0));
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
