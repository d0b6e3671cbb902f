using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs;

namespace SatCluster.Solver.Engines.Lookahead;

/// <summary>
/// Examines the nodes of a search tree that its caller walks: it answers a node, or simplifies it and chooses the
/// variable whose two values constrain it most. After an exception it can only be disposed.
/// </summary>
internal sealed unsafe class LookaheadEngine : IDisposable
{
    public const string Method = "lookahead";

    private const int LiteralsPerTick = 24;

    private readonly NativeHeap _heap;
    private readonly DenseNames _names;
    private readonly DecisionTrail _trail;
    private readonly FailureProver? _prover;
    private readonly ResidualFormula _formula;
    private readonly RecursiveWeights _weights;
    private readonly Candidates _candidates;
    private readonly ImplicationOrder? _order;
    private readonly Lanes _lanes;
    private readonly LaneScores _scores;
    private readonly DoubleLookahead _doubleLookahead;
    private readonly LaneFindings _findings;
    private readonly List<Literal> _decisions = [];
    private readonly int _scoredWords;
    private long _literalsVisited;

    /// <param name="clauses">The formula.</param>
    /// <param name="candidates">The most variables to look at in a round.</param>
    /// <param name="memory">Is charged for all tables.</param>
    /// <param name="log">Takes the steps of each refutation, or null.</param>
    /// <param name="cancellation">Ends the loading.</param>
    public LookaheadEngine(
        ClauseSet clauses, int candidates, MemoryBudget memory, IProofLog? log, CancellationToken cancellation)
    {
        _heap = new NativeHeap(memory);
        try
        {
            _names = new DenseNames(clauses, _heap, cancellation);
            int variables = _names.Count;
            var linked = new LinkedClauses(_heap, variables);
            _trail = new DecisionTrail(_heap, linked, variables);
            _prover = log is null ? null : new FailureProver(_heap, linked, _trail, _names, log);
            _formula = new ResidualFormula(_heap, variables);
            LookaheadLoader.Load(clauses, _names, linked, _trail, _formula, log, cancellation);

            // The fast path. Small 3-SAT has short chains of implications, and its best branch is among the first few.
            bool isSmallThreeSat = variables <= 2 * Lanes.Count
                && _formula.Pairs.Length + _formula.LongWords.Length < _formula.Triples.Length;
            _order = isSmallThreeSat ? null : new ImplicationOrder(_heap, variables);
            _scoredWords = isSmallThreeSat ? 1 : Lanes.Words;

            _weights = new RecursiveWeights(_heap, _formula, variables);
            _candidates = new Candidates(_heap, Math.Min(candidates, Lanes.Count / 2));
            _lanes = new Lanes(_heap, _formula, _candidates, _order, variables);
            _scores = new LaneScores(_heap, _formula, _weights);
            var inner = new Lanes(_heap, _formula, _candidates, _order, variables);
            _doubleLookahead = new DoubleLookahead(_lanes, inner, _scores);
            _findings = new LaneFindings(_lanes, _scores, _candidates, _formula, _trail, _names, _prover);
            _literalsVisited = (long)clauses.LiteralCount * LiteralsPerTick;
        }
        catch
        {
            _heap.Dispose();
            throw;
        }
    }

    public long Ticks =>
        ((_literalsVisited + _lanes.LiteralsVisited + _doubleLookahead.LiteralsVisited) / LiteralsPerTick)
        + _trail.Ticks;

    /// <summary>The number of decisions in force.</summary>
    public int Depth => _decisions.Count;

    public int OpenVariables => _trail.OpenCount;

    /// <summary>Whether propagation has refuted the node, so that <see cref="Examine"/> costs nothing.</summary>
    public bool HasConflict => _trail.HasConflict;

    public DenseNames Names => _names;

    /// <summary>In the engine's own numbering, and as of the last <see cref="Simplify"/>.</summary>
    public ResidualFormula Residual => _formula;

    private int ScoredLanes => Math.Min(64 * _scoredWords, _candidates.LaneCount);

    /// <summary>
    /// Goes to a child. After <see cref="Examine"/> the literal must be open, like the branch and its negation: an
    /// autarky may have given it a value that the formula does not imply. None makes a level for the root's autarkies.
    /// </summary>
    public void Decide(Literal literal)
    {
        _decisions.Add(literal);
        _trail.Decide(literal == Literal.None ? literal : _names.ToInner(literal));
    }

    public void Backtrack(int depth)
    {
        _decisions.RemoveRange(depth, _decisions.Count - depth);
        _trail.Backtrack(depth);
        _formula.Backtrack(depth);
    }

    /// <summary>One round of lookahead at the current node.</summary>
    public LookaheadResult Examine(CancellationToken cancellation)
    {
        if (Reduce(refinements: 2, cancellation) is { } answer)
            return new LookaheadResult(answer, Literal.None);

        _candidates.Select(_formula.Variables, _weights.Weights);
        _lanes.Start();
        bool holds = _lanes.Saturate(cancellation);
        if (!holds || _lanes.Failures.Count > 0)
        {
            _findings.Settle(holds);
            if (Reduce(refinements: 1, cancellation) is { } simplified)
                return new LookaheadResult(simplified, Literal.None);
            _lanes.DropAssigned(_trail);
        }

        for (int word = 0; 64 * word < ScoredLanes; word++)
        {
            cancellation.ThrowIfCancellationRequested();
            _scores.Measure(_lanes, word);
            _literalsVisited += 4 * _formula.Size;
        }

        holds = _doubleLookahead.Run(ScoredLanes, cancellation);
        if (!holds || _lanes.Failures.Count > 0)
        {
            _findings.Settle(holds);
            return LookaheadResult.Simplified;
        }

        _findings.GrantAutarkies(ScoredLanes);
        return _findings.ChooseBranch(ScoredLanes);
    }

    /// <summary>Examines the node until it has an answer or a branch.</summary>
    public LookaheadResult Conclude(CancellationToken cancellation)
    {
        LookaheadResult result = LookaheadResult.Simplified;
        while (result.NeedsAnotherRound)
            result = Examine(cancellation);
        return result;
    }

    /// <summary>
    /// Forgets what it found at this node and branches by the weights alone, for a root that is to be split even
    /// though lookahead can answer it.
    /// </summary>
    public LookaheadResult Guess(CancellationToken cancellation)
    {
        Literal decision = _decisions[^1];
        Backtrack(Depth - 1);
        Decide(decision);
        if (Reduce(refinements: 2, cancellation) is { } answer)
            return new LookaheadResult(answer, Literal.None);

        _candidates.Select(_formula.Variables, _weights.Weights);
        return new LookaheadResult(Answer.Unknown, _names.ToOuter(_candidates.LiteralOf(0)), 0.5f);
    }

    /// <summary>Brings the residual formula up to the trail, unless the node has an answer.</summary>
    public Answer? Simplify(CancellationToken cancellation)
    {
        if (_trail.HasConflict)
            return Answer.Unsatisfiable(_prover?.Explain() ?? NegatedDecisions()) with { Method = Method };

        cancellation.ThrowIfCancellationRequested();
        _formula.Reduce(_trail);

        // The polarised rule.
        if (!_formula.HasUniformClause(negative: false))
            return ModelWith([], otherwise: false);
        return _formula.HasUniformClause(negative: true) ? null : ModelWith([], otherwise: true);
    }

    /// <summary>
    /// What an open literal, in the engine's numbering, sets by unit propagation; null on a conflict.
    /// </summary>
    public int? CountImplied(Literal literal)
    {
        int open = OpenVariables;
        _trail.Decide(literal);
        int? implied = HasConflict ? null : open - OpenVariables;
        _trail.Backtrack(Depth);
        return implied;
    }

    /// <summary>For a node whose residual formula has no model, when no proof is logged.</summary>
    public Answer RefuteDecisions() => Answer.Unsatisfiable(NegatedDecisions());

    /// <summary>The trail and the decisions, over these values of the engine's variables.</summary>
    public Answer ModelWith(ReadOnlySpan<bool> values, bool otherwise = false)
    {
        bool[] model = new bool[_names.OuterCount];
        Array.Fill(model, otherwise);
        for (int index = 0; index < values.Length; index++)
            model[_names.ToOuter(new Variable(index).Positive).Variable.Index] = values[index];
        foreach (Literal literal in _trail.Literals)
            model[_names.ToOuter(literal).Variable.Index] = !literal.IsNegative;
        foreach (Literal decision in _decisions)
        {
            if (decision != Literal.None)
                model[decision.Variable.Index] = !decision.IsNegative;
        }

        return Answer.Satisfiable(model) with { Method = Method };
    }

    public void Dispose() => _heap.Dispose();

    /// <summary>Simplifies, and brings the weights up to the trail too.</summary>
    private Answer? Reduce(int refinements, CancellationToken cancellation)
    {
        if (Simplify(cancellation) is { } answer)
            return answer;

        _order?.Sort(_formula);
        for (int step = 0; step < refinements; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            _weights.Refine();
        }

        _literalsVisited += (2 + (2 * refinements) + (_order is null ? 0 : 4)) * _formula.Size;
        return null;
    }

    private ProvenClause NegatedDecisions()
    {
        var clause = new List<Literal>(_decisions.Count);
        foreach (Literal decision in _decisions)
        {
            if (decision != Literal.None && _names.ToInner(decision) != Literal.None)
                clause.Add(~decision);
        }

        return new ProvenClause([.. clause]);
    }
}
