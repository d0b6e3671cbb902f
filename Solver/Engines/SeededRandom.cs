using System.Runtime.CompilerServices;

namespace SatCluster.Solver.Engines;

/// <summary>A linear congruential generator: one multiplication a draw, and the same on every runtime.</summary>
internal sealed class SeededRandom(long seed)
{
    private ulong _state = ((ulong)seed + 1) * 0x9E3779B97F4A7C15;

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public uint Next()
    {
        _state = (_state * 6364136223846793005) + 1442695040888963407;
        return (uint)(_state >> 32);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Below(int bound) => (int)(((ulong)Next() * (uint)bound) >> 32);

    public bool NextBool() => Next() >> 31 != 0;

    /// <summary>A number from 0 up to, but not including, 1.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public float NextFraction() => (int)(Next() >> 8) * (1f / (1 << 24));
}
