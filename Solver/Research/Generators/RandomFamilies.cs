using System.Collections;
using SatCluster.Solver.Engines;

namespace SatCluster.Solver.Research.Generators;

/// <summary>
/// Clauses drawn independently, each over distinct variables. A planted formula first draws an assignment, and then
/// draws again whenever a clause would be false under it.
/// </summary>
internal static class RandomFamilies
{
    public static GeneratedFormula KSat(int variables, int clauses, int width, bool planted, int seed) =>
        Draw(variables, clauses, width, planted, seed, (random, _) =>
            Array.ConvertAll(Choose(random, variables, width), variable => random.NextBool() ? variable : -variable));

    /// <summary>First the facts, which are positive units. Half of the other clauses have a positive literal.</summary>
    public static GeneratedFormula Horn(int variables, int clauses, int width, int facts, bool planted, int seed)
    {
        if (facts > clauses)
            throw new ArgumentException($"{facts} facts do not fit into {clauses} clauses");

        return Draw(variables, clauses, width, planted, seed, (random, index) =>
        {
            if (index < facts)
                return Choose(random, variables, 1);

            int[] clause = Array.ConvertAll(Choose(random, variables, width), variable => -variable);
            if (random.NextBool())
                clause[random.Below(width)] *= -1;
            return clause;
        });
    }

    private static GeneratedFormula Draw(
        int variables, int clauses, int width, bool planted, int seed, Func<SeededRandom, int, int[]> drawClause)
    {
        return width <= variables
            ? new(variables, clauses, Clauses())
            : throw new ArgumentException($"a clause of {width} literals needs as many variables, not {variables}");

        IEnumerable<int[]> Clauses()
        {
            var random = new SeededRandom(seed);
            BitArray? model = planted ? Plant(random, variables) : null;
            for (int index = 0; index < clauses;)
            {
                int[] clause = drawClause(random, index);
                if (model is not null && !IsSatisfied(clause, model))
                    continue;

                index++;
                yield return clause;
            }
        }
    }

    /// <summary>At least one variable is true, so that a fact can be.</summary>
    private static BitArray Plant(SeededRandom random, int variables)
    {
        int[] words = new int[(variables + 31) / 32];
        for (int index = 0; index < words.Length; index++)
            words[index] = (int)random.Next();
        return new BitArray(words) { [random.Below(variables)] = true };
    }

    private static bool IsSatisfied(int[] clause, BitArray model) =>
        Array.Exists(clause, literal => model[Math.Abs(literal) - 1] == literal > 0);

    private static int[] Choose(SeededRandom random, int variables, int count)
    {
        int[] chosen = new int[count];
        for (int at = 0; at < count;)
        {
            chosen[at] = random.Below(variables) + 1;
            if (!chosen.AsSpan(0, at).Contains(chosen[at]))
                at++;
        }

        return chosen;
    }
}
