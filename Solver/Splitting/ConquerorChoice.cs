using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Chooses between CDCL and lookahead for the cubes at the cut-off. The challenger gets a few percent of the ticks, and
/// takes over once its cubes have been clearly cheaper than the favourite's were at the time.
/// </summary>
internal sealed class ConquerorChoice(Engine procedure, Pacing pacing, int worker)
{
    private const int TicksPerChallengerTick = 40;
    private const int WorkersPerScout = 16;
    private const int Samples = 24;
    private const double Margin = 0.7;

    // The challenger has its loading to pay for, which a short job could not earn back.
    private long _credit = IsScout(worker, pacing) ? 0 : -pacing.Slice;
    private double _favouriteCost;
    private double _challengerSum;
    private double _favouriteSum;
    private int _challenges;

    public Engine Favourite { get; private set; } =
        procedure == Engine.Lookahead || (procedure == Engine.Auto && pacing.IsRandomLike)
            ? Engine.Lookahead
            : Engine.Cdcl;

    /// <summary>
    /// How often the favourite has changed. The count travels with reports and leases, so what one worker has measured
    /// serves them all.
    /// </summary>
    public int Takeovers { get; private set; }

    public Engine Next => procedure == Engine.Auto && _credit > 0 ? Challenger : Favourite;

    private Engine Challenger => Favourite == Engine.Cdcl ? Engine.Lookahead : Engine.Cdcl;

    /// <summary>Catches up with the takeovers that another worker has measured.</summary>
    public void Follow(int takeovers)
    {
        for (; Takeovers < takeovers; Takeovers++)
            (Favourite, _favouriteCost, _challengerSum, _favouriteSum, _challenges) = (Challenger, 0, 0, 0, 0);
    }

    public void NoteConquest(Engine engine, long ticks, bool isFinished)
    {
        double cost = isFinished ? ticks : 2.0 * ticks;
        if (engine == Favourite)
        {
            _credit += IsScout(worker, pacing) ? ticks : ticks / TicksPerChallengerTick;
            _favouriteCost += (cost - _favouriteCost) / (_favouriteCost == 0 ? 1 : 2 * Samples);
            return;
        }

        _credit -= ticks;
        _challengerSum += cost;
        _favouriteSum += _favouriteCost;
        if (++_challenges < Samples)
            return;

        if (_challengerSum < Margin * _favouriteSum)
            (Favourite, _favouriteCost, Takeovers) = (Challenger, _challengerSum / _challenges, Takeovers + 1);
        (_challengerSum, _favouriteSum, _challenges) = (0, 0, 0);
    }

    /// <summary>
    /// Among many workers none may work long enough to earn a challenge, so a few give it half of their ticks. CDCL is
    /// no rival on a random formula.
    /// </summary>
    private static bool IsScout(int worker, Pacing pacing) =>
        worker % WorkersPerScout == WorkersPerScout - 1 && !pacing.IsRandomLike;
}
