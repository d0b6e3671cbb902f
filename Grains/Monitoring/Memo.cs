namespace SatCluster.Grains.Monitoring;

/// <summary>
/// Repeats answers for 150 times as long as they took to get. So however often a question is asked, it takes
/// under 1% of a core, and a cheap one is always fresh. It is for one grain's turns.
/// </summary>
/// <param name="longest">The most that an answer may age.</param>
/// <param name="clock">Times the answers.</param>
internal sealed class Memo(TimeSpan longest, TimeProvider clock)
{
    public const int MostQuestions = 256;

    private const int ReuseFactor = 150;

    private readonly Dictionary<object, Entry> _entries = [];

    /// <summary>Those who ask while an answer is under way share it. A failure is not kept.</summary>
    /// <param name="question">Equal to every other that has the same answer.</param>
    /// <param name="answer">Gets a fresh one.</param>
    public Task<T> GetAsync<T>(object question, Func<Task<T>> answer)
    {
        if (!_entries.TryGetValue(question, out Entry? entry))
        {
            if (_entries.Count == MostQuestions)
                _entries.Remove(_entries.MinBy(other => other.Value.Answered).Key);
            entry = _entries[question] = new Entry();
        }

        bool holds = entry.Answer is { IsCompleted: false }
            || (entry.Answer is { IsCompletedSuccessfully: true } && clock.GetElapsedTime(entry.Answered) < entry.Life);
        return (Task<T>)(holds ? entry.Answer! : entry.Answer = TimeAsync(entry, answer));
    }

    public void Clear() => _entries.Clear();

    private async Task<T> TimeAsync<T>(Entry entry, Func<Task<T>> answer)
    {
        long start = entry.Answered = clock.GetTimestamp();
        T value = await answer();
        TimeSpan cost = clock.GetElapsedTime(start);

        // The lesser of two costs, since one slow answer may only have met cold code or a busy machine.
        entry.Life = TimeSpan.FromTicks(Math.Min(longest.Ticks, ReuseFactor * Math.Min(cost.Ticks, entry.Cost.Ticks)));
        (entry.Cost, entry.Answered) = (cost, clock.GetTimestamp());
        return value;
    }

    private sealed class Entry
    {
        public Task? Answer { get; set; }

        public long Answered { get; set; }

        public TimeSpan Cost { get; set; }

        public TimeSpan Life { get; set; }
    }
}
