using SatCluster.Grains.Monitoring;

namespace SatCluster.Cluster.Tests.Monitoring;

public sealed class MemoTests
{
    private readonly SteppedClock _clock = new();
    private int _answers;

    [Theory]
    [InlineData(0.02, 3)]
    [InlineData(1, 10)]
    public async Task An_answer_that_was_twice_costly_is_repeated_in_proportion(double cost, double life)
    {
        var memo = new Memo(TimeSpan.FromSeconds(10), _clock);
        Task<int> Ask() => memo.GetAsync("question", () =>
        {
            _clock.Pass(cost);
            return Task.FromResult(++_answers);
        });

        Assert.Equal((1, 2), (await Ask(), await Ask()));
        _clock.Pass(0.9 * life);
        Assert.Equal(2, await Ask());
        _clock.Pass(0.2 * life);
        Assert.Equal(3, await Ask());
        memo.Clear();
        Assert.Equal(4, await Ask());
    }

    [Fact]
    public async Task Callers_share_an_answer_under_way_but_not_its_failure()
    {
        var memo = new Memo(TimeSpan.FromSeconds(10), _clock);
        var slow = new TaskCompletionSource<int>();
        Task<int> first = memo.GetAsync("question", () => slow.Task);

        Assert.Same(first, memo.GetAsync("question", () => Task.FromResult(1)));
        slow.SetException(new IOException());
        await Assert.ThrowsAsync<IOException>(() => first);
        Assert.Equal(2, await memo.GetAsync("question", () => Task.FromResult(2)));
    }

    private sealed class SteppedClock : TimeProvider
    {
        private long _now;

        public void Pass(double seconds) => _now += (long)(seconds * TimestampFrequency);

        public override long GetTimestamp() => _now;
    }
}
