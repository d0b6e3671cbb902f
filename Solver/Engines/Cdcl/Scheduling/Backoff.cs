namespace SatCluster.Solver.Engines.Cdcl.Scheduling;

/// <summary>Skips more of a technique's turns after each failure, and half as many after a success.</summary>
internal struct Backoff
{
    private int _pause;
    private int _remaining;

    public bool ShouldSkip()
    {
        if (_remaining == 0)
            return false;

        _remaining--;
        return true;
    }

    public void Record(bool succeeded) => _remaining = _pause = succeeded ? _pause / 2 : _pause + 1;
}
