namespace SatCluster.Solver.Formulas.Input;

/// <summary>
/// The memory that reading one input may touch. Nothing is given back, since what the reader drops stays resident
/// until a collection. One thread uses it.
/// </summary>
internal sealed class ReadingBudget(long limit)
{
    public long Spent { get; private set; }

    public bool IsOverrun => Spent > limit;

    /// <exception cref="InvalidDataException">The bytes do not fit.</exception>
    public void Spend(long bytes)
    {
        Spent += bytes;
        if (IsOverrun)
            throw new InvalidDataException($"reading it takes more than the limit of {limit >> 20} MB of memory");
    }
}
