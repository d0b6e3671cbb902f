using SatCluster.Solver.Formulas.Clauses;

namespace SatCluster.Solver.Engines.Cdcl.State;

/// <summary>What stands for each substituted outer literal, so that foreign clauses with it are of use.</summary>
/// <param name="isKept">False if no foreign clause will come.</param>
internal sealed class Substitutions(bool isKept)
{
    private readonly Dictionary<int, (Literal Substitute, long Id)> _byCode = [];

    public IEnumerable<long> Ids => _byCode.Values.Select(entry => entry.Id);

    /// <param name="literal">One that has been removed.</param>
    /// <param name="substitute">Its equivalent.</param>
    /// <param name="id">Of the clause that says that the literal implies its substitute.</param>
    public void Add(Literal literal, Literal substitute, long id)
    {
        if (isKept)
            _byCode[literal.Code] = (substitute, id);
    }

    public bool TryFind(Literal literal, out (Literal Substitute, long Id) found) =>
        _byCode.TryGetValue(literal.Code, out found);

    /// <summary>A variable that is back may come to stand for its substitute, which would close a cycle.</summary>
    public void Forget(Variable variable)
    {
        _byCode.Remove(variable.Positive.Code);
        _byCode.Remove(variable.Negative.Code);
    }
}
