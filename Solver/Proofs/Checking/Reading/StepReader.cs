using SatCluster.Solver.Formulas.Input;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Reading;

/// <summary>Reads a proof step by step. A malformed one raises an <see cref="InvalidDataException"/>.</summary>
internal abstract class StepReader(ProofGoal goal)
{
    private NumberList<long> _numbers = new();
    private NumberList<int> _literals = new();

    /// <summary>Settled once the first step has been read.</summary>
    public ProofFormat Format { get; protected set; }

    /// <summary>Where the current step starts: its line in text, its ordinal in binary.</summary>
    public long Position { get; protected set; }

    public bool IsDeletion { get; protected set; }

    /// <summary>The id of an LRAT addition.</summary>
    public long Id { get; private set; }

    /// <summary>The clause, in the goal's codes; meaningless for an LRAT deletion.</summary>
    public ReadOnlySpan<int> Literals => _literals.Span;

    /// <summary>An LRAT addition's hints, or the clauses that an LRAT deletion names.</summary>
    public ReadOnlySpan<long> Ids => _numbers.Span;

    /// <summary>The list of numbers read last.</summary>
    protected ref NumberList<long> Numbers => ref _numbers;

    public static StepReader Open(InputBuffer input, ProofGoal goal) =>
        BinaryFormats.Detect(input.Peek(BinaryFormats.Window), goal.Clauses.Count) is { } format
            ? new BinaryStepReader(input, goal, format)
            : new TextStepReader(input, goal);

    /// <summary>Reads the next step; false at the end of the proof.</summary>
    public abstract bool MoveNext();

    /// <summary>Words a fault of the step at <paramref name="position"/>.</summary>
    public string Describe(long position, string fault) =>
        $"{(Format is ProofFormat.Lrat or ProofFormat.Drat ? "line" : "step")} {position}: {fault}";

    protected InvalidDataException Malformed(string fault) => new(Describe(Position, fault));

    protected InvalidDataException CutOff() => Malformed("the proof ends in the middle of a step");

    /// <summary>Takes the numbers for a clause, after its id if the format has one.</summary>
    protected void TakeClause(bool hasId)
    {
        ReadOnlySpan<long> numbers = _numbers.Span;
        if (hasId)
        {
            Id = numbers is [> 0, ..] ? numbers[0] : throw Malformed("a step must start with a positive id");
            numbers = numbers[1..];
        }

        _literals.Count = 0;
        foreach (long number in numbers)
        {
            if (Math.Abs(number) > int.MaxValue)
                throw Malformed($"the literal {number} is out of range");
            _literals.Add(goal.CodeOf((int)number));
        }
    }
}
