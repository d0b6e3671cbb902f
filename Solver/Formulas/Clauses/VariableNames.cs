using SatCluster.Solver.Formulas.Input;

namespace SatCluster.Solver.Formulas.Clauses;

/// <summary>
/// Translates between dense variables and the user's numbers. It keeps their order, and is the identity unless the
/// numbering is so sparse that tables indexed by it would outweigh the clauses.
/// </summary>
internal sealed class VariableNames
{
    private const int AlwaysDense = 1024;

    // What renumbering takes, with the tables that it outgrows.
    private const int BytesPerGroup = 144;
    private const int BytesPerVariable = 20;

    private readonly int[]? _numbers;

    private VariableNames(int count, int[]? numbers)
    {
        Count = count;
        _numbers = numbers;
    }

    /// <summary>The number of dense variables.</summary>
    public int Count { get; }

    /// <summary>The user's number of each dense variable, or null for the identity.</summary>
    public int[]? Numbers => _numbers;

    public static VariableNames Of(int count, int[]? numbers) => new(count, numbers);

    public static VariableNames Identity(int count) => new(count, null);

    /// <summary>
    /// Names the variables of literals in the user's numbering, and renumbers them in place if need be.
    /// </summary>
    public static VariableNames Assign(
        Span<Literal> literals, int largestVariable, ReadingBudget? budget, CancellationToken cancellation) =>
        largestVariable - AlwaysDense <= literals.Length
            ? Identity(largestVariable)
            : Compact(literals, budget, cancellation);

    /// <summary>A variable that preprocessing has added gets a number above those of all the clauses.</summary>
    public int ToDimacs(Literal literal)
    {
        int index = literal.Variable.Index;
        int number = _numbers is null ? index + 1
            : index < Count ? _numbers[index]
            : _numbers[^1] + 1 + index - Count;
        return literal.IsNegative ? -number : number;
    }

    /// <summary>
    /// False if the variable has no dense name. No clause holds it then, so it may take either value.
    /// </summary>
    public bool TryFromDimacs(int dimacs, out Literal literal)
    {
        int number = dimacs == int.MinValue ? 0 : Math.Abs(dimacs);
        int index = _numbers is null ? number - 1 : Array.BinarySearch(_numbers, number);
        bool known = (uint)index < (uint)Count;
        literal = known ? new Variable(index).WithValue(dimacs > 0) : Literal.None;
        return known;
    }

    private static VariableNames Compact(Span<Literal> literals, ReadingBudget? budget, CancellationToken cancellation)
    {
        // Sets of 64 neighbouring variables: fewer keys to hash and sort, and a rank within one is a bit count.
        var groups = new Dictionary<int, ulong>();
        foreach (Literal literal in literals)
        {
            cancellation.ThrowIfCancellationRequested();
            int index = literal.Variable.Index;
            ulong members = groups.GetValueOrDefault(index >> 6);
            if ((members & (1UL << index)) == 0)
                budget?.Spend(BytesPerVariable + (members == 0 ? BytesPerGroup : 0));
            groups[index >> 6] = members | (1UL << index);
        }

        int[] keys = [.. groups.Keys];
        Array.Sort(keys);
        var numbers = new List<int>();
        var firstOfGroup = new Dictionary<int, int>(keys.Length);
        foreach (int key in keys)
        {
            cancellation.ThrowIfCancellationRequested();
            firstOfGroup[key] = numbers.Count;
            for (ulong members = groups[key]; members != 0; members &= members - 1)
                numbers.Add((key << 6) + (int)ulong.TrailingZeroCount(members) + 1);
        }

        foreach (ref Literal literal in literals)
        {
            cancellation.ThrowIfCancellationRequested();
            int index = literal.Variable.Index;
            int rank = (int)ulong.PopCount(groups[index >> 6] & ((1UL << index) - 1));
            literal = new Variable(firstOfGroup[index >> 6] + rank).WithValue(!literal.IsNegative);
        }

        return new VariableNames(numbers.Count, [.. numbers]);
    }
}
