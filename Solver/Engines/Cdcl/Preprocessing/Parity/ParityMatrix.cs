using System.Numerics;
using SatCluster.Solver.Engines.Cdcl.State;
using SatCluster.Solver.Memory;

namespace SatCluster.Solver.Engines.Cdcl.Preprocessing.Parity;

/// <summary>
/// Linear equations over GF(2) as rows of bits. After the unknowns each row has its right-hand side, and then a bit
/// for each of the first equations that it is the sum of.
/// </summary>
internal sealed class ParityMatrix(EngineState state)
{
    private readonly NativeList<ulong> _words = new(state.Heap);
    private int _rowWords;
    private int _rows;
    private int _unknowns;

    /// <summary>The size of a matrix, in 64-bit words.</summary>
    public static long WordsFor(int rows, int unknowns) => (long)rows * ((unknowns + rows + 64) / 64);

    public void Reset(int rows, int unknowns)
    {
        (_rows, _unknowns, _rowWords) = (rows, unknowns, (unknowns + rows + 64) / 64);
        _words.Reset(rows * _rowWords);
        state.Statistics.Ticks += _words.Count / 8;
        for (int row = 0; row < rows; row++)
            Set(row, unknowns + 1 + row);
    }

    public void Set(int row, int column) => _words[(row * _rowWords) + (column >> 6)] |= 1UL << column;

    public void SetOdd(int row) => Set(row, _unknowns);

    public bool IsOdd(int row) => Has(row, _unknowns);

    /// <summary>The row's first unknown from this one on, or -1.</summary>
    public int NextUnknown(int row, int from) => NextBit(row, from) is var column && column < _unknowns ? column : -1;

    /// <summary>The first equations that sum to the row.</summary>
    public IEnumerable<int> SummandsOf(int row)
    {
        for (int bit = NextBit(row, _unknowns + 1); bit != int.MaxValue; bit = NextBit(row, bit + 1))
            yield return bit - _unknowns - 1;
    }

    /// <summary>Gauss-Jordan: afterwards no row's first unknown occurs in another row.</summary>
    public bool TryReduce(long tickLimit)
    {
        for (int row = 0; row < _rows; row++)
        {
            if (!state.CanWorkUntil(tickLimit))
                return false;

            int pivot = NextUnknown(row, 0);
            for (int other = 0; other < _rows && pivot >= 0; other++)
            {
                if (other != row && Has(other, pivot))
                    AddRow(row, other, pivot >> 6);
            }

            state.Statistics.Ticks += 1 + (_rows / 8);
        }

        return true;
    }

    public void Release() => _words.Release();

    private bool Has(int row, int column) => ((_words[(row * _rowWords) + (column >> 6)] >> column) & 1) != 0;

    private int NextBit(int row, int from)
    {
        for (int word = from >> 6; word < _rowWords; word++)
        {
            ulong bits = _words[(row * _rowWords) + word] & (ulong.MaxValue << (word == from >> 6 ? from : 0));
            if (bits != 0)
                return (word << 6) + BitOperations.TrailingZeroCount(bits);
        }

        return int.MaxValue;
    }

    private void AddRow(int source, int target, int firstWord)
    {
        Span<ulong> from = _words.Span.Slice(source * _rowWords, _rowWords);
        Span<ulong> to = _words.Span.Slice(target * _rowWords, _rowWords);
        for (int word = firstWord; word < to.Length; word++)
            to[word] ^= from[word];
        state.Statistics.Ticks += 1 + ((_rowWords - firstWord) / 16);
    }
}
