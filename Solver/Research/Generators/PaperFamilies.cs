namespace SatCluster.Solver.Research.Generators;

/// <summary>
/// Unsatisfiable families for the procedure of Escalada Imaz and Becerra Correa. Their p(i, j) is variable
/// (i - 1)k + j, and each p(i, 0) comes after all those.
/// </summary>
internal static class PaperFamilies
{
    /// <summary>H(n, k): p(i, 1) implies each p(i, j), and all these together imply p(i + 1, 1).</summary>
    public static GeneratedFormula HornChain(int n, int k)
    {
        return new(((long)n * k) + 1, ((long)n * k) + 2, Clauses());

        IEnumerable<int[]> Clauses()
        {
            yield return [-((n * k) + 1)];
            for (int first = ((n - 1) * k) + 1; first > 0; first -= k)
                yield return [first + k, .. Enumerable.Range(first, k).Reverse().Select(variable => -variable)];
            for (int first = ((n - 1) * k) + 1; first > 0; first -= k)
            {
                for (int offset = k - 1; offset > 0; offset--)
                    yield return [first + offset, -first];
            }

            yield return [1];
        }
    }

    /// <summary>A chain of the p(i, 0) to p(1, 1); then p(i, 1) implies p(i + 1, 1) through each p(i, j).</summary>
    public static GeneratedFormula TwoSatChain(int n, int k)
    {
        return new(((long)n * k) + n + 2, n + 3 + (2L * n * (k - 1)), Clauses());

        IEnumerable<int[]> Clauses()
        {
            int last = (n * k) + 1;
            yield return [-last];
            yield return [last + 1];
            for (int i = 1; i <= n; i++)
                yield return [last + i + 1, -(last + i)];
            yield return [1, -(last + n + 1)];
            for (int first = 1; first < last; first += k)
            {
                for (int offset = 1; offset < k; offset++)
                {
                    yield return [first + offset, -first];
                    yield return [first + k, -(first + offset)];
                }
            }
        }
    }

    /// <summary>
    /// Independent pairs of variables that must differ, then a pair with no model. Splitting in variable order meets
    /// that pair under each of the 2^n models of the others, unless the cut rule drops them.
    /// </summary>
    public static GeneratedFormula Cut(int blocks)
    {
        return new((2L * blocks) + 2, (2L * blocks) + 4, Clauses());

        IEnumerable<int[]> Clauses()
        {
            int last = (2 * blocks) + 1;
            for (int first = 1; first <= last; first += 2)
            {
                yield return [first, first + 1];
                yield return [-first, -(first + 1)];
            }

            yield return [last, -(last + 1)];
            yield return [-last, last + 1];
        }
    }
}
