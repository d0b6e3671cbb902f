namespace SatCluster.Solver.Research.Generators;

/// <summary>A family of formulas by the name that users know. docs/algorithms.md describes each.</summary>
/// <param name="Name">As in <c>generate NAME</c>.</param>
/// <param name="Sizes">What selects a member.</param>
/// <param name="Generate">
/// Takes a value for each size, and a seed. It throws <see cref="ArgumentException"/> if they do not fit together.
/// </param>
internal sealed record Family(string Name, Family.Size[] Sizes, Func<int[], int, GeneratedFormula> Generate)
{
    private const int Largest = 1_000_000_000;

    public static IReadOnlyList<Family> All { get; } =
    [
        KSat("random", planted: false),
        KSat("planted", planted: true),
        Horn("horn", planted: false),
        Horn("planted-horn", planted: true),
        new("2-sat", [Variables, Clauses(1)], (v, seed) => RandomFamilies.KSat(v[0], v[1], 2, planted: false, seed)),
        new("horn-chain", [new("n", 1, 90), new("k", 1, 90)], (v, _) => PaperFamilies.HornChain(v[0], v[1])),
        new("2-sat-chain", [new("n", 1, 90), new("k", 2, 90)], (v, _) => PaperFamilies.TwoSatChain(v[0], v[1])),
        new("cut", [new("blocks", 0, 20)], (v, _) => PaperFamilies.Cut(v[0])),
        new(
            "pigeonhole",
            [new("holes", 1, 8), new("pigeons", 1, Largest, v => v[0] + 1)],
            (v, _) => CombinatorialFamilies.Pigeonhole(v[0], v[1])),
        new("schur", [new("numbers", 1, 44), new("colours", 1, 4)], (v, _) => CombinatorialFamilies.Schur(v[0], v[1])),
        new(
            "van-der-waerden",
            [new("numbers", 1, 35), new("colours", 1, 2), new("length", 2, 4)],
            (v, _) => CombinatorialFamilies.VanDerWaerden(v[0], v[1], v[2])),

        // The triples are counted before the first is written, which takes a moment at this bound.
        new(
            "pythagorean",
            [new("numbers", 1, 10_000_000, _ => 1000), new("colours", 1, 2)],
            (v, _) => CombinatorialFamilies.Pythagorean(v[0], v[1])),
    ];

    private static Size Variables => new("variables", 1, 100);

    private static Size Width => new("width", 1, 1000, _ => 3);

    private static Size Clauses(double ratio) =>
        new("clauses", 0, int.MaxValue, v => (int)Math.Min(Math.Round(ratio * v[0]), int.MaxValue));

    private static Family KSat(string name, bool planted) =>
        new(name, [Variables, Clauses(4.26), Width], (v, seed) => RandomFamilies.KSat(v[0], v[1], v[2], planted, seed));

    private static Family Horn(string name, bool planted) => new(
        name,
        [Variables, Clauses(3), Width, new("facts", 0, Largest, v => v[1] / 20)],
        (v, seed) => RandomFamilies.Horn(v[0], v[1], v[2], v[3], planted, seed));

    /// <summary>A whole number with its range. Its default may depend on the sizes before it.</summary>
    public sealed record Size(string Name, int Least, int Most, Func<int[], int> Default)
    {
        public Size(string name, int least, int standard)
            : this(name, least, Largest, _ => standard)
        {
        }
    }
}
