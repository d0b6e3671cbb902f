using System.Runtime.InteropServices;

namespace SatCluster.Solver.Proofs.Assembling;

/// <summary>Gives the kept steps consecutive ids after the formula's, and rewrites their hints to match.</summary>
internal sealed class LratWriter : IStepWriter
{
    private readonly LoggedProof _proof;
    private readonly ProofOutput _output;
    private readonly List<int> _deletions = [];

    // By slot; 0 for a step that was trimmed.
    private readonly int[] _ids;
    private int _lastId;

    public LratWriter(LoggedProof proof, ProofOutput output)
    {
        _proof = proof;
        _output = output;
        _ids = new int[proof.Slots.End];
        _lastId = proof.Slots.StartOf(1) - 1;
        for (int id = 1; id <= _lastId; id++)
            _ids[id] = id;
    }

    public void Add(int slot, ReadOnlySpan<int> literals)
    {
        WriteDeletions();
        WriteAddition(literals, Renumber(_proof.HintsOf(slot)));
        _ids[slot] = _lastId;
    }

    public void AddUnlogged(ReadOnlySpan<int> literals, ReadOnlySpan<int> inputIds) =>
        WriteAddition(literals, inputIds);

    public void Delete(int slot) => _deletions.Add(_ids[slot]);

    /// <summary>Turns slots into ids in place, leaving out each trimmed RAT candidate with its hints.</summary>
    private Span<int> Renumber(Span<int> hints)
    {
        int[] ids = _ids;
        int count = 0;
        bool kept = true;
        foreach (int hint in hints)
        {
            if (hint < 0)
                kept = ids[-hint] != 0;
            if (kept)
                hints[count++] = hint < 0 ? -ids[-hint] : ids[hint];
        }

        return hints[..count];
    }

    private void WriteAddition(ReadOnlySpan<int> literals, ReadOnlySpan<int> hints)
    {
        _output.BeginAddition();
        _output.WriteNumbers(++_lastId);
        _output.WriteNumbers(literals);
        _output.EndList();
        _output.WriteNumbers(hints);
        _output.EndLine();
    }

    private void WriteDeletions()
    {
        if (_deletions.Count == 0)
            return;

        if (!_output.IsBinary)
            _output.WriteNumbers(_lastId);
        _output.BeginDeletion();
        _output.WriteNumbers(CollectionsMarshal.AsSpan(_deletions));
        _output.EndLine();
        _deletions.Clear();
    }
}
