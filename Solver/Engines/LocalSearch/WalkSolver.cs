using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.LocalSearch;

/// <summary>
/// Local search as an engine of its own: one long walk from a random assignment, under fixed assumptions. It finds
/// models that CDCL cannot, above all of large random formulas, and never refutes.
/// </summary>
internal sealed class WalkSolver : IDisposable
{
    public const string Method = "walk";

    private const int MaxLiteralsBesideSearch = 10_000_000;
    private const int FewFalseClauses = 10;

    private readonly ClauseSet _formula;
    private readonly Literal[] _assumptions;
    private readonly NativeHeap _heap;
    private readonly SeededRandom _random;
    private readonly Walker _walker;
    private readonly long _searchTicksFirst;
    private bool? _looksRandom;
    private bool _isLoaded;
    private int _milestone = int.MaxValue;
    private long _ticksAtMilestone;

    public WalkSolver(ClauseSet formula, Literal[] assumptions, EngineOptions options, MemoryBudget memory)
    {
        (_formula, _assumptions) = (formula, assumptions);
        _searchTicksFirst = options.ShortIntervals ? 100 : 1_000_000;
        _heap = new NativeHeap(memory);
        _random = new SeededRandom(options.Seed + ((long)options.WorkerIndex << 32));
        _walker = new Walker(_heap, _random);
    }

    public long Ticks => _walker.Ticks;

    /// <summary>
    /// Whether the assumptions and units falsify a clause, so that only a refutation can end the job.
    /// </summary>
    public bool IsHopeless { get; private set; }

    private bool LooksRandom => _looksRandom ??= RandomLikeness.Holds(_formula);

    /// <summary>
    /// Whether the walk should have the next slice beside a search that has had this many ticks. It gets a small share
    /// always, and up to three quarters for as long as it keeps getting markedly closer to a model.
    /// </summary>
    public bool DeservesTurn(long searchTicks)
    {
        if (_formula.LiteralCount > MaxLiteralsBesideSearch)
            return KeepsItsOnlyTurn();

        // Most jobs end before a walk could pay for its loading.
        if (IsHopeless || searchTicks < _searchTicksFirst)
            return false;
        if (!LooksRandom && searchTicks < 50L * _formula.LiteralCount)
            return false;

        long earned = _ticksAtMilestone * (LooksRandom ? 30 : 4);
        long most = LooksRandom ? 3 * searchTicks : _milestone <= FewFalseClauses ? searchTicks / 2 : searchTicks / 20;
        return Ticks < Math.Clamp(earned, searchTicks / 50, most);
    }

    public Answer Solve(long tickBudget, CancellationToken cancellation)
    {
        if (!_isLoaded && !(_isLoaded = TryLoad(cancellation)))
            return Answer.Unknown;

        if (_walker.Walk(tickBudget, cancellation))
            return Answer.Satisfiable(_walker.Values.ToArray()) with { Method = Method };

        if (_walker.FewestFalse < _milestone * 0.9)
            (_milestone, _ticksAtMilestone) = (_walker.FewestFalse, _walker.TicksAtFewest);
        return Answer.Unknown;
    }

    public void Dispose() => _heap.Dispose();

    /// <summary>
    /// Both engines at once would hold a huge formula twice, so the walk goes first, until it stalls.
    /// </summary>
    private bool KeepsItsOnlyTurn()
    {
        if (LooksRandom && !IsHopeless && Ticks <= 10 * _ticksAtMilestone)
            return true;

        _heap.Dispose();
        return false;
    }

    private bool TryLoad(CancellationToken cancellation)
    {
        bool[] isFixed = new bool[2 * _formula.VariableCount];
        foreach (Literal literal in _assumptions)
            isFixed[literal.Code] = true;
        for (int index = 0; index < _formula.Count; index++)
        {
            if (_formula[index] is [Literal unit])
                isFixed[unit.Code] = true;
        }

        // Preprocessing leaves clean clauses, which need no copy.
        bool isClean = Reduce(isFixed, addsClauses: false, cancellation);
        _walker.Reset(_formula.VariableCount, isClean ? _formula : null);
        if (!isClean)
            Reduce(isFixed, addsClauses: true, cancellation);
        for (int index = 0; index < _formula.VariableCount; index++)
        {
            var variable = new Variable(index);
            (bool isTrue, bool isFalse) = (isFixed[variable.Positive.Code], isFixed[variable.Negative.Code]);
            IsHopeless |= isTrue && isFalse;
            _walker.Values[index] = isTrue || (!isFalse && _random.NextBool());
        }

        _walker.Weigh(FlipWeights.For(_walker.AverageSize, LooksRandom));
        return !IsHopeless && !cancellation.IsCancellationRequested && _walker.Start(cancellation);
    }

    /// <summary>
    /// Strips the clauses of fixed and repeated literals, and returns whether that changes none but the units.
    /// </summary>
    private bool Reduce(bool[] isFixed, bool addsClauses, CancellationToken cancellation)
    {
        var open = new NativeList<Literal>(_heap);
        bool[] isOpen = new bool[isFixed.Length];
        bool isClean = true;
        for (int index = 0; index < _formula.Count && !IsHopeless && !cancellation.IsCancellationRequested; index++)
        {
            ReadOnlySpan<Literal> clause = _formula[index];
            bool isSatisfied = false;
            open.Clear();
            foreach (Literal literal in clause)
            {
                isSatisfied |= isFixed[literal.Code] || isOpen[(~literal).Code];
                if (isFixed[(~literal).Code] || isOpen[literal.Code])
                    continue;
                isOpen[literal.Code] = true;
                open.Add(literal);
            }

            foreach (Literal literal in open)
                isOpen[literal.Code] = false;
            isClean &= clause.Length == 1 || (!isSatisfied && open.Count == clause.Length);
            IsHopeless = !isSatisfied && open.Count == 0;
            if (addsClauses && !isSatisfied && !IsHopeless)
                _walker.Add(open.Span);
        }

        return isClean;
    }
}
