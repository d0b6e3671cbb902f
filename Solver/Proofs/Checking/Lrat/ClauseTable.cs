using System.Runtime.CompilerServices;
using SatCluster.Solver.Proofs.Checking.Shared;

namespace SatCluster.Solver.Proofs.Checking.Lrat;

/// <summary>
/// The live clauses by id. A clause's place is valid until the next addition, which may close the gaps that
/// deletions left. The formula's clauses come first and never move.
/// </summary>
internal sealed class ClauseTable(int inputClauses)
{
    /// <summary>Instead of a place: no clause ever had the id.</summary>
    public const int Unknown = 0;

    /// <summary>Instead of a place: the id's clause is gone.</summary>
    public const int Deleted = -1;

    // A clause's header lies before its place, at these distances.
    private const int SizeField = 1;
    private const int CitedField = 2;
    private const int LowIdField = 3;
    private const int HighIdField = 4;
    private const int HeaderSize = 4;

    // Ids up to this many times the number of clauses index an array; larger ones are hashed.
    private const int IdSpread = 8;

    private readonly Dictionary<long, int> _sparsePlaces = [];
    private readonly int[] _inputPlaces = new int[inputClauses];
    private int[] _places = new int[inputClauses + 1];
    private NumberList<int> _words = new();
    private long _added;
    private int _inputWords;
    private int _deletedWords;

    public Citable ForHints => new(this);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public int Find(long id) => (ulong)id < (ulong)_places.Length ? _places[id] : _sparsePlaces.GetValueOrDefault(id);

    public ReadOnlySpan<int> LiteralsAt(int place) => _words.Items.AsSpan(place, _words.Items[place - SizeField]);

    /// <summary>The clause's literals; it counts as part of the core from now on.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ReadOnlySpan<int> Cite(int place)
    {
        int[] words = _words.Items;
        words[place - CitedField] = 1;
        return new ReadOnlySpan<int>(words, place, words[place - SizeField]);
    }

    public void Add(long id, ReadOnlySpan<int> literals)
    {
        if (_deletedWords > (_words.Count - _inputWords) / 2)
            Compact();
        if (id >= _places.Length && id < Math.Min(IdSpread * _added, Array.MaxLength / 2))
            WidenPlaces(2 * (int)id);

        Span<int> words = _words.Reserve(HeaderSize + literals.Length);
        words[HeaderSize - SizeField] = literals.Length;
        words[HeaderSize - LowIdField] = (int)id;
        words[HeaderSize - HighIdField] = (int)(id >> 32);
        literals.CopyTo(words[HeaderSize..]);
        int place = _words.Count + HeaderSize;
        _words.Count = place + literals.Length;
        SetPlace(id, place);
        if (++_added <= inputClauses)
        {
            _inputPlaces[_added - 1] = place;
            _inputWords = _words.Count;
        }
    }

    public void Delete(long id, int place)
    {
        SetPlace(id, Deleted);
        if (id > inputClauses)
            _deletedWords += HeaderSize + _words.Items[place - SizeField];
    }

    public IEnumerable<long> LiveIdsWith(int literal)
    {
        for (int place = HeaderSize; place <= _words.Count; place += HeaderSize + _words.Items[place - SizeField])
        {
            if (LiteralsAt(place).Contains(literal) && Find(IdAt(place)) == place)
                yield return IdAt(place);
        }
    }

    public int[] CitedInputs() =>
        [.. Enumerable.Range(0, inputClauses).Where(index => _words.Items[_inputPlaces[index] - CitedField] != 0)];

    private long IdAt(int place) =>
        ((long)_words.Items[place - HighIdField] << 32) | (uint)_words.Items[place - LowIdField];

    private void SetPlace(long id, int place)
    {
        if (id < _places.Length)
            _places[id] = place;
        else
            _sparsePlaces[id] = place;
    }

    private void WidenPlaces(int length)
    {
        Array.Resize(ref _places, length);
        foreach ((long id, int place) in _sparsePlaces)
        {
            if (id < length && _sparsePlaces.Remove(id))
                _places[id] = place;
        }
    }

    private void Compact()
    {
        int[] words = _words.Items;
        int end = _inputWords;
        for (int start = _inputWords, length; start < _words.Count; start += length)
        {
            length = HeaderSize + words[start + HeaderSize - SizeField];
            long id = IdAt(start + HeaderSize);
            if (Find(id) == Deleted)
                continue;

            Array.Copy(words, start, words, end, length);
            SetPlace(id, end + HeaderSize);
            end += length;
        }

        _words.Count = end;
        _deletedWords = 0;
    }

    public readonly struct Citable(ClauseTable table) : ICitable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryCite(long id, out ReadOnlySpan<int> literals)
        {
            int place = table.Find(id);
            literals = place > 0 ? table.Cite(place) : default;
            return place > 0;
        }
    }
}
