namespace SatCluster.Solver.Parallelism.Cubes;

/// <summary>
/// The open leaves that nobody holds. A worker goes on with the last that it left, which is next to all it has learned.
/// One that left none takes the largest, and so has a long run of neighbouring cubes to itself.
/// </summary>
internal sealed class WaitingCubes
{
    private const int Nobody = -1;

    private readonly List<(CubeNode Cube, int LeftBy)> _cubes = [];

    public void Add(CubeNode cube, int leftBy = Nobody) => _cubes.Add((cube, leftBy));

    public CubeNode? TakeFor(int worker)
    {
        _cubes.RemoveAll(entry => entry.Cube.IsClosed);
        if (_cubes.Count == 0)
            return null;

        int chosen = 0;
        for (int index = 0; index < _cubes.Count; index++)
        {
            bool isLarger = _cubes[chosen].LeftBy != worker && _cubes[index].Cube.Share > _cubes[chosen].Cube.Share;
            if (isLarger || _cubes[index].LeftBy == worker)
                chosen = index;
        }

        CubeNode cube = _cubes[chosen].Cube;
        _cubes.RemoveAt(chosen);
        return cube;
    }
}
