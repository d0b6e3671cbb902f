namespace SatCluster.Solver.Published;

/// <summary>Why a clause holds under the assumptions.</summary>
/// <param name="Id">The clause's id in the proof, where it also has the negations of those assumptions.</param>
/// <param name="Assumptions">Those that it rests on. Bit i stands for all whose index is i modulo 64.</param>
internal readonly record struct Premise(long Id, ulong Assumptions)
{
    public static ulong BitOf(int assumption) => 1UL << (assumption & 63);
}
