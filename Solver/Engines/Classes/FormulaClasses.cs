namespace SatCluster.Solver.Engines.Classes;

/// <summary>
/// Classes that are decided in linear time. A clause counts as a set, and a tautology does not count.
/// </summary>
[Flags]
internal enum FormulaClasses
{
    None = 0,

    /// <summary>Every clause has a positive literal, so all true is a model.</summary>
    Positive = 1,

    /// <summary>Every clause has a negative literal, so all false is a model.</summary>
    Negative = 2,

    /// <summary>No clause has two positive literals.</summary>
    Horn = 4,

    /// <summary>No clause has two negative literals.</summary>
    DualHorn = 8,

    /// <summary>Horn after some variables, perhaps none, are negated throughout.</summary>
    RenamableHorn = 16,

    /// <summary>No clause has three literals.</summary>
    TwoSat = 32,
}

internal static class FormulaClassNames
{
    private static readonly string[] ByBit = ["positive", "negative", "horn", "dual-horn", "renamable-horn", "2-sat"];

    /// <summary>The names that users see, in a fixed order.</summary>
    public static string[] Names(this FormulaClasses classes)
    {
        var names = new List<string>();
        for (int bit = 0; bit < ByBit.Length; bit++)
        {
            if (((int)classes & (1 << bit)) != 0)
                names.Add(ByBit[bit]);
        }

        return names.ToArray();
    }
}
