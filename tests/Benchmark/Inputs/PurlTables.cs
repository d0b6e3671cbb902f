using SatCluster.Solver.Formulas;

namespace SatCluster.Benchmark.Inputs;

/// <summary>Tables 1 to 3 of Portillo and Rodrigues, as printed. They are only shown and compared with.</summary>
internal static class PurlTables
{
    private const Verdict Sat = Verdict.Satisfiable;
    private const Verdict Unsat = Verdict.Unsatisfiable;
    private const Verdict Mixed = Verdict.Unknown;

    public static Row[] Rows { get; } =
    [
        new("aim", Mixed, new(0, 0, 72), new(48, 21, 3, 21), new(48, 24, 0, 24)),
        new("ais", Sat, new(0, 0, 4), new(2, 0, 2), new(3, 0, 1)),
        new("bf", Unsat, new(0, 0, 4), new(0, 1, 3, 1), new(0, 4, 0)),
        new("bms", Sat, new(15, 0, 485), new(89, 0, 411), new(382, 0, 118)),
        new("cbs", Sat, new(104, 0, 896), new(726, 0, 274), new(1000, 0, 0)),
        new("dubois", Unsat, new(0, 0, 0), new(0, 0, 12, 0), new(0, 0, 12, 0)),
        new("jnh", Mixed, new(1, 0, 49), new(14, 33, 3, 33), new(16, 34, 0)),
        new("rti", Sat, new(32, 0, 468), new(241, 0, 259), new(500, 0, 0)),
        new("ssa", Mixed, new(0, 0, 8), new(4, 2, 2, 2), new(4, 4, 0)),
        new("uf20", Sat, new(590, 0, 410), new(0, 0, 1000), null),
        new("uf50", Sat, new(237, 0, 763), new(990, 0, 10), new(1000, 0, 0)),
        new("uuf50", Unsat, new(0, 0, 1000), new(0, 974, 26, 974), new(0, 1000, 0, 1000)),
        new("uf75", Sat, new(19, 0, 81), new(74, 0, 26), new(100, 0, 0)),
        new("uuf75", Unsat, new(0, 0, 100), new(0, 5, 95, 5), new(0, 100, 0, 100)),
        new("uf100", Sat, new(65, 0, 935), new(495, 0, 505), new(1000, 0, 0)),
        new("uuf100", Unsat, new(0, 0, 1000), new(0, 0, 1000, 0), new(0, 1000, 0)),
        new("uf125", Sat, new(2, 0, 98), new(25, 0, 75), new(100, 0, 0)),

        // The paper's 0 for k = 2 is a misprint: it refutes 88 of the harder uuf150.
        new("uuf125", Unsat, new(0, 0, 100), new(0, 0, 100, 0), new(0, 0, 100, 100)),
        new("uf150", Sat, new(0, 0, 100), new(19, 0, 81), new(80, 0, 20)),
        new("uuf150", Unsat, new(0, 0, 100), new(0, 0, 100), new(0, 88, 12)),
    ];

    /// <summary>A SATLIB family, the answer that all its files have if they agree, and the three procedures.</summary>
    public sealed record Row(string Family, Verdict Answer, Cell Slur, Cell LevelOne, Cell? LevelTwo);

    /// <summary>The printed counts; and the files refuted, if an independent implementation confirms it.</summary>
    public sealed record Cell(int Satisfied, int Refuted, int GivenUp, int? Confirmed = null);
}
