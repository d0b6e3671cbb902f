using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>
/// A view of one clause in the arena, valid until the next clause is added. The header is two words, and the literals
/// follow it; the first two are the watched ones.
/// </summary>
internal readonly unsafe struct Clause(int* words)
{
    public const int HeaderWords = 2;
    public const int MaxGlue = sbyte.MaxValue;
    public const int MaxLife = 31;

    private const int GarbageBit = 1;
    private const int RedundantBit = 2;
    private const int VivifiedBit = 4;
    private const int LifeShift = 3;
    private const int ProbationBit = MaxGlue + 1;

    public int Size
    {
        get => words[0];
        set
        {
            words[0] = value;
            SearchStart = 0;
        }
    }

    /// <summary>How far past the watches the last search for a new watch ended (Gent's circular search).</summary>
    public ref ushort SearchStart => ref ((ushort*)words)[2];

    /// <summary>The fewest decision levels that its literals were seen to span.</summary>
    public int Glue
    {
        get => GlueByte & MaxGlue;
        set => GlueByte = (byte)(Math.Min(value, MaxGlue) | (GlueByte & ProbationBit));
    }

    /// <summary>Whether it is another worker's, and has not yet taken part in a conflict here.</summary>
    public bool IsOnProbation
    {
        get => (GlueByte & ProbationBit) != 0;
        set => GlueByte = (byte)(Glue | (value ? ProbationBit : 0));
    }

    /// <summary>Garbage is still implied, so it may go on propagating until the arena is collected.</summary>
    public bool IsGarbage
    {
        get => (Flags & GarbageBit) != 0;
        set => SetFlag(GarbageBit, value);
    }

    /// <summary>Whether the other clauses imply it, so that it may be dropped.</summary>
    public bool IsRedundant
    {
        get => (Flags & RedundantBit) != 0;
        set => SetFlag(RedundantBit, value);
    }

    /// <summary>Neither garbage nor redundant: part of what a model must satisfy.</summary>
    public bool IsEssential => (Flags & (GarbageBit | RedundantBit)) == 0;

    public bool IsVivified
    {
        get => (Flags & VivifiedBit) != 0;
        set => SetFlag(VivifiedBit, value);
    }

    /// <summary><see cref="MaxLife"/>, less the reductions since the clause last took part in a conflict.</summary>
    public int Life
    {
        get => Flags >> LifeShift;
        set => Flags = (byte)((Flags & ((1 << LifeShift) - 1)) | (value << LifeShift));
    }

    public Literal* First => (Literal*)(words + HeaderWords);

    public Span<Literal> Literals
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get => Unchecked.Span(First, Size);
    }

    private ref byte GlueByte => ref ((byte*)words)[6];

    private ref byte Flags => ref ((byte*)words)[7];

    public ref Literal this[int index]
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        get
        {
            Debug.Assert((uint)index < (uint)Size);
            return ref First[index];
        }
    }

    /// <summary>
    /// Turns the unwatched literals until the search starts at the first. This keeps a place that is too far in for
    /// <see cref="SearchStart"/>, and costs a pass over the clause for every 65,536 literals that were searched.
    /// </summary>
    public void RotateSearchStart(int place)
    {
        Span<int> codes = MemoryMarshal.Cast<Literal, int>(Literals[2..]);
        codes[..place].Reverse();
        codes[place..].Reverse();
        codes.Reverse();
        SearchStart = 0;
    }

    private void SetFlag(int bit, bool value) => Flags = (byte)(value ? Flags | bit : Flags & ~bit);
}
