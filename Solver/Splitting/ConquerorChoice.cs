using SatCluster.Solver.Jobs;

namespace SatCluster.Solver.Splitting;

/// <summary>
/// Chooses between CDCL and lookahead for the cubes at the cut-off. The challenger gets a few percent of the ticks, and
/// takes over once its cubes have been clearly cheaper than the favourite's were at the time.
/// </summary>
internal sealed class ConquerorChoice(Engine procedure, Pacing pacing)
{
    private const int TicksPerChallengerTick = 40;
    private const int Samples = 24;
    private const double Margin = 0.7;

    // The challenger has its loading to pay for, which a short job could not earn back.
    private long _credit = -pacing.Slice;
    private double _favouriteCost;
    private double _challengerSum;
    private double _favouriteSum;
    private int _challenges;

    public Engine Favourite { get; private set; } =
        procedure == Engine.Lookahead || (procedure == Engine.Auto && pacing.IsRandomLike)
            ? Engine.Lookahead
            : Engine.Cdcl;

    public Engine Next => procedure == Engine.Auto && _credit > 0 ? Challenger : Favourite;

    private Engine Challenger => Favourite == Engine.Cdcl ? Engine.Lookahead : Engine.Cdcl;

    public void NoteConquest(Engine engine, long ticks, bool isFinished)
    {
        double cost = isFinished ? ticks : 2.0 * ticks;
        if (engine == Favourite)
        {
            _credit += ticks / TicksPerChallengerTick;
            _favouriteCost += (cost - _favouriteCost) / (_favouriteCost == 0 ? 1 : 2 * Samples);
            return;
        }

        _credit -= ticks;
        _challengerSum += cost;
        _favouriteSum += _favouriteCost;
        if (++_challenges < Samples)
            return;

        if (_challengerSum < Margin * _favouriteSum)
            (Favourite, _favouriteCost) = (Challenger, _challengerSum / _challenges);
        (_challengerSum, _favouriteSum, _challenges) = (0, 0, 0);
    }
}
