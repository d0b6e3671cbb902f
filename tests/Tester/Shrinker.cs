using System.Diagnostics;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Support;

namespace SatCluster.Tester;

/// <summary>Drops ever shorter runs of clauses, then single literals, while the failure stays.</summary>
internal sealed class Shrinker(ClauseSet original, Func<ClauseSet, Task<bool>> stillFails, TimeSpan limit)
{
    private readonly long _began = Stopwatch.GetTimestamp();
    private Literal[][] _clauses = original.ToArrays();

    private bool HasTime => Stopwatch.GetElapsedTime(_began) < limit;

    /// <summary>The smallest failing formula found in time, over the same variables.</summary>
    public async Task<ClauseSet> ShrinkAsync()
    {
        Literal[][] before;
        do
        {
            before = _clauses;
            await DropClausesAsync();
            await DropLiteralsAsync();
        }
        while (_clauses != before);

        return RandomClauses.ToClauseSet(original.VariableCount, _clauses);
    }

    private async Task DropClausesAsync()
    {
        for (int length = _clauses.Length; length > 0; length /= 2)
        {
            for (int end = _clauses.Length; end > 0 && HasTime; end -= length)
                await TryAsync([.. _clauses[..Math.Max(0, end - length)], .. _clauses[end..]]);
        }
    }

    private async Task DropLiteralsAsync()
    {
        for (int index = 0; index < _clauses.Length; index++)
        {
            for (int place = _clauses[index].Length - 1; place >= 0 && HasTime; place--)
            {
                Literal[][] candidate = [.. _clauses];
                candidate[index] = [.. _clauses[index][..place], .. _clauses[index][(place + 1)..]];
                await TryAsync(candidate);
            }
        }
    }

    private async Task TryAsync(Literal[][] candidate)
    {
        if (await stillFails(RandomClauses.ToClauseSet(original.VariableCount, candidate)))
            _clauses = candidate;
    }
}
