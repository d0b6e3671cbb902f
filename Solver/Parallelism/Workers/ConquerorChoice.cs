using SatCluster.Solver.Jobs;
using SatCluster.Solver.Parallelism.Protocol;

namespace SatCluster.Solver.Parallelism.Workers;

/// <summary>
/// Chooses between CDCL and lookahead for the cubes at the cut-off. The challenger gets a few percent of the ticks, or
/// half while it leads, and takes over once it has led for long enough. Easy cubes come in runs, so it never gets two
/// in a row, and must beat both the favourite's usual cost and its cost on the cubes next to its own.
/// </summary>
internal sealed class ConquerorChoice(Engine procedure, Pacing pacing, int worker)
{
    private const int TicksPerChallengerTick = 40;
    private const int WorkersPerScout = 16;
    private const int Samples = 24;
    private const double Margin = 0.7;

    // CDCL has its loading to pay for, which a short job could not earn back. Lookahead is loaded for the splits.
    private long _credit = pacing.IsRandomLike ? -pacing.Slice : 0;
    private double _usualCost;
    private double? _neighbourCost;
    private Challenge _challenge;

    public Engine Favourite { get; private set; } =
        procedure == Engine.Lookahead || (procedure == Engine.Auto && pacing.IsRandomLike)
            ? Engine.Lookahead
            : Engine.Cdcl;

    /// <summary>
    /// How often the favourite has changed. The count travels with reports and leases, so what one worker has measured
    /// serves them all.
    /// </summary>
    public int Takeovers { get; private set; }

    public Engine Next =>
        procedure == Engine.Auto && _credit > 0 && _neighbourCost is not null ? Challenger : Favourite;

    private Engine Challenger => Favourite == Engine.Cdcl ? Engine.Lookahead : Engine.Cdcl;

    /// <summary>
    /// Among many workers none may work long enough to earn a challenge, so a few give it half of their ticks. CDCL is
    /// no rival on a random formula.
    /// </summary>
    private bool IsScout => worker % WorkersPerScout == WorkersPerScout - 1 && !pacing.IsRandomLike;

    /// <summary>Catches up with the takeovers that another worker has measured.</summary>
    public void Follow(int takeovers)
    {
        while (Takeovers < takeovers)
            TakeOver(usualCost: 0);
    }

    public void NoteConquest(Engine engine, long ticks, bool isFinished)
    {
        double cost = isFinished ? ticks : 2.0 * ticks;
        if (engine == Favourite)
        {
            _credit += IsScout || _challenge.Leads ? ticks : ticks / TicksPerChallengerTick;
            _usualCost += (cost - _usualCost) / (_usualCost == 0 ? 1 : 2 * Samples);
            _neighbourCost = cost;
            return;
        }

        // After another worker's takeover, the conquest under way is the challenger's but has no neighbour.
        if (_neighbourCost is not { } neighbour)
            return;

        (_credit, _neighbourCost) = (_credit - ticks, null);
        _challenge = _challenge.With(cost, _usualCost, neighbour);
        if (_challenge.Cubes < Samples)
            return;

        if (_challenge.Leads)
            TakeOver(_challenge.Cost / Samples);
        (_challenge, _credit) = (default, Math.Min(0, _credit));
    }

    private void TakeOver(double usualCost)
    {
        (Favourite, Takeovers) = (Challenger, Takeovers + 1);
        (_usualCost, _neighbourCost, _challenge) = (usualCost, null, default);
    }

    /// <summary>The sums over the challenger's latest cubes.</summary>
    private readonly record struct Challenge(int Cubes, double Cost, double UsualCost, double NeighbourCost)
    {
        public bool Leads => Cost < Margin * Math.Min(UsualCost, NeighbourCost);

        public Challenge With(double cost, double usual, double neighbour) =>
            new(Cubes + 1, Cost + cost, UsualCost + usual, NeighbourCost + neighbour);
    }
}
