using System.Runtime.InteropServices;
using SatCluster.Solver.Engines.Lookahead;
using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Splitting.Heuristics;

/// <summary>
/// A cube that is to be split, and the clauses that it leaves after unit propagation. Literals are signed numbers as in
/// DIMACS, but the variables are numbered without gaps, the same way at every node of a job.
/// </summary>
public sealed class SplitNode
{
    private readonly LookaheadEngine _engine;
    private readonly VariableNames _names;
    private readonly Func<Variable, double> _activity;
    private readonly List<int> _literals = [];
    private readonly List<int> _starts = [];
    private readonly List<int> _variables = [];
    private readonly bool[] _occurs;

    internal SplitNode(LookaheadEngine engine, VariableNames names, int seed, Func<Variable, double> activity)
    {
        (_engine, _names, _activity) = (engine, names, activity);
        _occurs = new bool[VariableCount + 1];
        Random = new Random(seed);
    }

    /// <summary>The largest variable that any node of this job has.</summary>
    public int VariableCount => _engine.Names.Count;

    /// <summary>The number of splits above this cube.</summary>
    public int Depth { get; private set; }

    /// <summary>The variables of the clauses that are left, in ascending order. There is at least one.</summary>
    public ReadOnlySpan<int> Variables => CollectionsMarshal.AsSpan(_variables);

    /// <summary>The number of clauses that are left.</summary>
    public int ClauseCount => _starts.Count - 1;

    /// <summary>Seeded from the job's seed and the worker, so that a deterministic run repeats.</summary>
    public Random Random { get; }

    /// <summary>The open literals of a clause that is left: two or more.</summary>
    /// <param name="index">From 0 to <see cref="ClauseCount"/> - 1.</param>
    public ReadOnlySpan<int> Clause(int index) =>
        CollectionsMarshal.AsSpan(_literals)[_starts[index].._starts[index + 1]];

    /// <summary>Whether the literal's variable is among <see cref="Variables"/>.</summary>
    public bool Has(int literal) => literal >= -VariableCount && literal <= VariableCount && _occurs[Math.Abs(literal)];

    /// <summary>How many literals unit propagation sets under this one, itself included; null on a conflict.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The node does not have the literal.</exception>
    public int? Propagate(int literal) => _engine.CountImplied(Checked(literal));

    /// <summary>
    /// The variable's score in the worker's CDCL solver. The first call at a node has that solver search the cube
    /// briefly. Only the order of scores means anything.
    /// </summary>
    /// <exception cref="ArgumentOutOfRangeException">The node does not have the variable.</exception>
    public double ActivityOf(int variable) => _activity(ToOuter(variable).Variable);

    /// <summary>The literal as the input has it.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The node does not have the literal.</exception>
    public int ToInput(int literal) => _names.ToDimacs(ToOuter(literal));

    /// <summary>A literal of the input as this node numbers it, or 0 if the node does not have it.</summary>
    public int FromInput(int literal) =>
        _names.TryFromDimacs(literal, out Literal outer) && _engine.Names.ToInner(outer) is var inner
        && inner != Literal.None && Has(inner.ToNumber())
            ? inner.ToNumber()
            : 0;

    internal Literal ToOuter(int literal) => _engine.Names.ToOuter(Checked(literal));

    /// <summary>Copies the engine's residual formula, which is up to date and not empty.</summary>
    internal void Load(int depth)
    {
        Depth = depth;
        _literals.Clear();
        _starts.Clear();
        Array.Clear(_occurs);
        ResidualFormula formula = _engine.Residual;
        foreach ((int first, int second) in formula.Pairs)
            Add([first, second]);
        foreach ((int first, int second, int third) in formula.Triples)
            Add([first, second, third]);
        for (ReadOnlySpan<int> rest = formula.LongWords; !rest.IsEmpty; rest = rest[(rest[0] + 1)..])
            Add(rest.Slice(1, rest[0]));
        _starts.Add(_literals.Count);

        _variables.Clear();
        for (int variable = 1; variable < _occurs.Length; variable++)
        {
            if (_occurs[variable])
                _variables.Add(variable);
        }
    }

    private Literal Checked(int literal) => Has(literal)
        ? Literal.FromNumber(literal)
        : throw new ArgumentOutOfRangeException(nameof(literal), literal, "No clause that is left has this variable.");

    private void Add(ReadOnlySpan<int> codes)
    {
        _starts.Add(_literals.Count);
        foreach (int code in codes)
        {
            _literals.Add(new Literal(code).ToNumber());
            _occurs[(code >> 1) + 1] = true;
        }
    }
}
