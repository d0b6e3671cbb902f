namespace SatCluster.Solver.Research.Generators;

/// <summary>The pigeonhole principle, and colourings of 1 to n that leave no set of a kind in one colour.</summary>
internal static class CombinatorialFamilies
{
    /// <summary>Pigeon p sits in hole h if variable (p - 1) holes + h is true.</summary>
    public static GeneratedFormula Pigeonhole(int holes, int pigeons)
    {
        return new((long)pigeons * holes, pigeons + ((Int128)holes * pigeons * (pigeons - 1) / 2), Clauses());

        IEnumerable<int[]> Clauses()
        {
            for (int pigeon = 0; pigeon < pigeons; pigeon++)
                yield return [.. Enumerable.Range((pigeon * holes) + 1, holes)];
            for (int hole = 1; hole <= holes; hole++)
            {
                for (int pigeon = 1; pigeon < pigeons; pigeon++)
                {
                    for (int other = 0; other < pigeon; other++)
                        yield return [-((other * holes) + hole), -((pigeon * holes) + hole)];
                }
            }
        }
    }

    /// <summary>No a + b = c in one colour, where a may equal b.</summary>
    public static GeneratedFormula Schur(int numbers, int colours)
    {
        return Colouring(numbers, colours, (long)numbers * numbers / 4, Sums());

        IEnumerable<int[]> Sums()
        {
            for (int sum = 2; sum <= numbers; sum++)
            {
                for (int a = 1; a <= sum - a; a++)
                    yield return a == sum - a ? [a, sum] : [a, sum - a, sum];
            }
        }
    }

    /// <summary>No arithmetic progression of a length, which is at least 2, in one colour.</summary>
    public static GeneratedFormula VanDerWaerden(int numbers, int colours, int length)
    {
        long steps = (numbers - 1) / (length - 1);
        long count = (steps * numbers) - ((length - 1) * steps * (steps + 1) / 2);
        return Colouring(numbers, colours, count, Progressions());

        IEnumerable<int[]> Progressions()
        {
            for (int step = 1; step <= steps; step++)
            {
                for (int first = 1; first <= numbers - ((length - 1) * step); first++)
                    yield return [.. Enumerable.Sequence(first, first + ((length - 1) * step), step)];
            }
        }
    }

    /// <summary>No a² + b² = c² in one colour.</summary>
    public static GeneratedFormula Pythagorean(int numbers, int colours)
    {
        long count = PrimitiveTriples(numbers).Sum(triple => (long)(numbers / triple.C));
        return Colouring(numbers, colours, count, Triples());

        IEnumerable<int[]> Triples()
        {
            foreach ((int a, int b, int c) in PrimitiveTriples(numbers))
            {
                for (int factor = 1; factor <= numbers / c; factor++)
                    yield return [factor * a, factor * b, factor * c];
            }
        }
    }

    /// <summary>Euclid's formula gives each once, from coprime m and n of which one is even.</summary>
    private static IEnumerable<(int A, int B, int C)> PrimitiveTriples(int largest)
    {
        for (int m = 2; m * m < largest; m++)
        {
            for (int n = 1 + (m % 2); n < m && (m * m) + (n * n) <= largest; n += 2)
            {
                if (AreCoprime(m, n))
                    yield return ((m * m) - (n * n), 2 * m * n, (m * m) + (n * n));
            }
        }
    }

    private static bool AreCoprime(int first, int second)
    {
        while (second != 0)
            (first, second) = (second, first % second);
        return first == 1;
    }

    /// <summary>
    /// With two colours, variable i is the colour of i. Otherwise variable (i - 1) colours + c says that i may have
    /// colour c, and each number needs at least one.
    /// </summary>
    private static GeneratedFormula Colouring(int numbers, int colours, long setCount, IEnumerable<int[]> sets)
    {
        return colours == 2
            ? new(numbers, 2 * setCount, sets.SelectMany(set => new[] { set, Array.ConvertAll(set, i => -i) }))
            : new((long)numbers * colours, numbers + ((Int128)colours * setCount), Clauses());

        IEnumerable<int[]> Clauses()
        {
            for (int number = 0; number < numbers; number++)
                yield return [.. Enumerable.Range((number * colours) + 1, colours)];
            foreach (int[] set in sets)
            {
                for (int colour = 1; colour <= colours; colour++)
                    yield return Array.ConvertAll(set, number => -(((number - 1) * colours) + colour));
            }
        }
    }
}
