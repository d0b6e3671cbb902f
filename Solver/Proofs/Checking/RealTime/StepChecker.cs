using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using SatCluster.Solver.Formulas.Clauses;
using SatCluster.Solver.Memory;
using SatCluster.Solver.Proofs.Checking.Lrat;

namespace SatCluster.Solver.Proofs.Checking.RealTime;

/// <summary>
/// Checks each step as it is made, and records none. The id that it returns is its signature of the clause, so whoever
/// has the same premises can tell that a clause has passed, as with Mallob's ImpCheck. A step that fails is a
/// <see cref="ProofException"/>.
/// </summary>
/// <remarks>
/// Every model of the premises extends, over private variables, to one of the table. So the premises imply each clause
/// in it that has no such variable, and only those are admitted elsewhere.
/// </remarks>
internal sealed class StepChecker : IProofLog, IDisposable
{
    private const int FewestWordsToForget = 1 << 15;

    private readonly Premises _premises;
    private readonly NativeHeap _heap;
    private readonly LemmaTable _lemmas;
    private readonly Citable _clauses;
    private readonly HintFollower _follower = new();
    private readonly List<IClauseHolder> _holders = [];
    private readonly HashSet<long> _candidates = [];
    private readonly int _firstPrivate;
    private int _wordsKept;

    public StepChecker(Premises premises, MemoryBudget memory)
    {
        (_premises, _heap, _firstPrivate) = (premises, new NativeHeap(memory), 2 * premises.VariableCount);
        _lemmas = new LemmaTable(_heap, _firstPrivate);
        _clauses = new Citable(premises, _lemmas);
    }

    /// <summary>Whether it forgets at every chance, so that small formulas test what the holders name.</summary>
    public bool IsForgetful { get; init; }

    public long Clock => 0;

    public long Add(ReadOnlySpan<Literal> clause, ReadOnlySpan<long> hints)
    {
        ReadOnlySpan<int> literals = MemoryMarshal.Cast<Literal, int>(clause);
        _lemmas.Prefetch(hints);
        return FindFault(literals, hints) is { } fault
            ? throw ProofException.FailedCheck($"a clause of {clause.Length} literals {fault}")
            : Store(literals, _premises.SignatureOf(literals));
    }

    public long Admit(ReadOnlySpan<Literal> clause, long id)
    {
        Demand(clause, id);
        return Premises.IsSignature(id) ? Store(MemoryMarshal.Cast<Literal, int>(clause), id & ~Premises.Variants) : id;
    }

    /// <summary>Throws unless the clause has passed a checker of these premises, or one of them subsumes it.</summary>
    public void Demand(ReadOnlySpan<Literal> clause, long id)
    {
        ReadOnlySpan<int> literals = MemoryMarshal.Cast<Literal, int>(clause);
        bool hasPassed = !literals.ContainsAnyExceptInRange(0, Math.Max(0, _firstPrivate - 1))
            && (Premises.IsSignature(id)
                ? _premises.SignatureOf(literals) == (id & ~Premises.Variants)
                : FindFault(literals, [id]) is null);
        if (!hasPassed)
            throw ProofException.FailedCheck($"a clause of {clause.Length} literals is one that no checker passed");
    }

    public void Observe(long clock)
    {
    }

    public void Register(IClauseHolder holder) => _holders.Add(holder);

    public void ForgetUnheld()
    {
        // The holders name the premises too, so a large formula must wait for more to pay for that.
        if (!IsForgetful && _lemmas.Words - _wordsKept < (_wordsKept / 2) + _premises.Count + FewestWordsToForget)
            return;

        _lemmas.KeepOnly(_holders);
        _wordsKept = _lemmas.Words;
    }

    public void Dispose() => _heap.Dispose();

    private long Store(ReadOnlySpan<int> literals, long signature)
    {
        for (long id = signature; id <= signature + Premises.Variants; id++)
        {
            if (!_lemmas.TryFind(id, out ReadOnlySpan<int> stored))
                _lemmas.Add(id, literals);
            else if (stored.Length != literals.Length || FindFault(literals, [id]) is not null)
                continue;
            return id;
        }

        throw ProofException.FailedCheck("too many clauses have one signature");
    }

    private string? FindFault(ReadOnlySpan<int> clause, ReadOnlySpan<long> hints)
    {
        int codes = _firstPrivate;
        foreach (int literal in clause)
            codes = Math.Max(codes, (literal | 1) + 1);
        _follower.Undo(0);
        _follower.Cover(codes);
        if (_follower.Falsify(clause))
            return null;

        return _follower.Follow(_clauses, hints, out int stop) switch
        {
            HintResult.Conflict => null,
            HintResult.NotLive => "cites a clause that the checker does not hold",
            HintResult.NotUnit => "cites a clause that is neither unit nor false",
            _ when clause.IsEmpty || clause[0] < _firstPrivate => "has hints that reach no conflict",
            _ => IsRat(clause[0], hints[stop..]) ? null : "is not RAT on its new variable",
        };
    }

    private bool IsRat(int pivot, ReadOnlySpan<long> groups)
    {
        _candidates.Clear();
        int depth = _follower.Depth;
        for (int index = 0; index < groups.Length; index++)
        {
            if (groups[index] > 0)
                continue;
            if (!_lemmas.TryFind(-groups[index], out ReadOnlySpan<int> candidate) || !candidate.Contains(pivot ^ 1))
                return false;
            if (!_follower.Falsify(candidate, except: pivot ^ 1)
                && _follower.Follow(_clauses, groups[(index + 1)..], out _) != HintResult.Conflict)
            {
                return false;
            }

            _follower.Undo(depth);
            _candidates.Add(groups[index]);
        }

        return _candidates.Count == _lemmas.CountWith(pivot ^ 1);
    }

    private readonly struct Citable(Premises premises, LemmaTable lemmas) : ICitable
    {
        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public bool TryCite(long id, out ReadOnlySpan<int> literals) =>
            Premises.IsSignature(id) ? lemmas.TryFind(id, out literals) : premises.TryFind(id, out literals);
    }
}
